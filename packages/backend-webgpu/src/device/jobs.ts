// A dispatch has a fixed cost, and a model has many small tensors. These shaders do the same job on several at once.
import { tf } from '@entropy-moe/tensor';
import { empty, type Fields, perGroup, type Source, type Values } from './shader.js';

/** The arrays that every device lets a shader bind. */
const BINDINGS = 8;

type Arrays<Reads extends Fields, Writes extends Fields, Params extends Fields> = Pick<
  Source<Reads, Writes, Params>,
  'reads' | 'writes' | 'params'
>;

export interface JobShader<Job, Shared> {
  /** Each job gets `groups` workgroups. */
  (jobs: (Job & { groups: number })[], shared: Shared): void;
  jobsPerDispatch: number;
}

const numbered = <Value>(fields: Record<string, Value>, job: number): Record<string, Value> =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [`${key}_${job}`, value]));

const countArrays = ({ reads, writes }: Arrays<Fields, Fields, Fields>): number =>
  Object.keys(reads).length + Object.keys(writes).length;

/** In the body, the names that each job has of its own end in `$`, and `group` counts the job's workgroups. */
export function perJob<
  Reads extends Fields,
  Writes extends Fields,
  Params extends Fields,
  OwnReads extends Fields,
  OwnWrites extends Fields,
  OwnParams extends Fields,
>(
  source: Source<Reads, Writes, Params> & { each: Arrays<OwnReads, OwnWrites, OwnParams> },
): JobShader<Values<OwnReads, OwnWrites, OwnParams>, Values<Reads, Writes, Params>> {
  const { each, body } = source;
  const jobsPerDispatch = Math.floor((BINDINGS - countArrays(source)) / countArrays(each));
  const places = Array.from({ length: jobsPerDispatch }, (_, place) => place);
  const all = (shared: Fields, own: Fields): Fields =>
    Object.assign({}, shared, ...places.map((place) => numbered(own, place)));
  const branch = `if (i >= p.firstGroup$) { let group = i - p.firstGroup$; ${body} }`;
  const shader = perGroup({
    ...source,
    reads: all(source.reads, each.reads),
    writes: all(source.writes, each.writes),
    params: all(source.params, { ...each.params, firstGroup: 'i32' }),
    body: places.map((place) => branch.replaceAll('$', `_${jobsPerDispatch - 1 - place}`)).join(' else '),
  });
  /** Fills a place that has no job. No two writable arrays may be the same. */
  const idle = (): { groups: number } => ({
    groups: 0,
    ...Object.fromEntries(Object.keys(each.writes).map((key) => [key, empty([1])])),
  });
  const run = (jobs: { groups: number }[], shared: object): void =>
    tf.tidy(() => {
      for (let first = 0; first < jobs.length; first += jobsPerDispatch) {
        const values = { ...shared };
        let firstGroup = 0;
        for (const place of places) {
          const job = jobs[first + place] ?? idle();
          Object.assign(values, numbered({ ...job, firstGroup }, place));
          firstGroup += job.groups;
        }
        shader(firstGroup, values);
      }
    });
  return Object.assign(run, { jobsPerDispatch });
}
