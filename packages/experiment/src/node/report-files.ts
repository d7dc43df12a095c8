import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readJsonFile } from '@entropy-moe/data';
import { renderReport } from '../report/html.js';
import { parseResults, type Results } from '../results.js';
import { summarize } from '../summary.js';
import { REPORT_FILE, RESULTS_FILE, writeAtomically, writeJson } from './folder.js';
import type { Comparison } from './options.js';

/** Reads a results.json, given its path or its folder's. */
export async function readResults(path: string): Promise<Results> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const file = isFolder ? join(path, RESULTS_FILE) : path;
  return parseResults(await readJsonFile(file), file);
}

/** Writes results.json, with the summary in it, and report.html. */
export async function publish(folder: string, results: Results): Promise<Comparison> {
  const summary = summarize(results);
  await writeJson(join(folder, RESULTS_FILE), { summary, ...results });
  await writeAtomically(join(folder, REPORT_FILE), renderReport(results, summary));
  return { results, summary };
}
