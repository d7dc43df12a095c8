// What the names of files say: whether a folder is a data set or a project.
import { basename } from 'node:path';
import { formatOfName } from '../common/extensions.js';

/** What comes with a published data set without being part of it. */
const DATA_SET_NOTES = /^((readme|licen[cs]e)(\.(md|txt))?|(dataset_infos?|dataset_dict|state)\.json|_SUCCESS)$/i;
const MANIFESTS = /^(package|tsconfig|jsconfig|deno|composer)\.json$/;
/** JSON that seldom holds records. */
const SETTINGS =
  /^(package-lock|tsconfig\..*|(.*[._-])?(config|settings|manifest|schema|meta|metadata))\.json$|\.(ipynb|jsonc|json5)$/i;
const CODE =
  /\.([cm]?[jt]sx?|vue|svelte|html?|s?css|pyi?|r|jl|rb|php|pl|lua|[ch](pp|c|xx)?|cuh?|cs|m|swift|java|kts?|scala|clj|go|rs|zig|hs|ml|exs?|erl|dart|sh|sql|tex|rst|toml)$/i;

export const isDataSetNote = (path: string): boolean => DATA_SET_NOTES.test(basename(path));

const isManifest = (path: string): boolean => MANIFESTS.test(basename(path));

export const isSettings = (path: string): boolean => isManifest(path) || SETTINGS.test(basename(path));

export interface Collection {
  /** It has a manifest, or more files of code and settings than of records. */
  isProject: boolean;
  /** It has files of records and is no project, so its README is about the data and not part of it. */
  isDataSet: boolean;
  /** Its JSON and CSV files are the exception, and may well hold no documents. */
  isMostlyText: boolean;
  /** It has nothing but Excel workbooks, and perhaps notes on them. */
  isWorkbooks: boolean;
}

/** What kind of collection some files are. Only names count, so that they can be listed without being opened. */
export function collectionOf(paths: readonly string[]): Collection {
  let [code, prose, records] = [0, 0, 0];
  const content = paths.filter((path) => !isDataSetNote(path));
  const isWorkbooks = content.length > 0 && content.every((path) => formatOfName(path) === 'xlsx');
  for (const path of content) {
    const format = formatOfName(path);
    if (isSettings(path) || CODE.test(path)) code++;
    else if (format === 'text') prose++;
    else if (format && (format !== 'xlsx' || isWorkbooks)) records++;
  }
  const isProject = code > records || paths.some(isManifest);
  return {
    isProject,
    isDataSet: records > 0 && !isProject,
    isMostlyText: isProject || code + prose > records,
    isWorkbooks,
  };
}
