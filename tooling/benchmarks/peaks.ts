import { readFileSync } from 'node:fs';

/** Flags for Node that make a process add its peak resident memory to `file` as it exits. */
export function reportingPeak(file: string): string[] {
  const source = `
    import { appendFileSync } from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    import { peakMemoryBytes } from ${JSON.stringify(import.meta.resolve('@entropy-moe/core/node'))};
    if (isMainThread) process.on('exit', () => appendFileSync(${JSON.stringify(file)}, peakMemoryBytes() + ' '));`;
  return ['--import', `data:text/javascript,${encodeURIComponent(source)}`];
}

/** In bytes, in the order in which the processes ended. */
export const peaksIn = (file: string): number[] => readFileSync(file, 'utf8').trim().split(' ').map(Number);
