export type Check = [name: string, work: () => Promise<unknown>];

/** Runs checks two at a time and prints each outcome with its time. A failure sets the exit code, and the rest still run. */
export async function runChecks(checks: Check[]): Promise<void> {
  const waiting = [...checks];
  let failed = 0;
  const worker = async (): Promise<void> => {
    for (let check = waiting.shift(); check; check = waiting.shift()) {
      const [name, work] = check;
      const began = performance.now();
      try {
        await work();
        console.log(`ok      ${name} (${Math.round((performance.now() - began) / 1000)} s)`);
      } catch (error) {
        failed++;
        console.log(`FAILED  ${name}\n${error instanceof Error ? error.message : error}`);
      }
    }
  };
  await Promise.all([worker(), worker()]);
  console.log(`${checks.length - failed} passed, ${failed} failed`);
  if (failed > 0 || checks.length === 0) process.exitCode = 1;
}

/** The checks whose names contain one of the words on the command line, or all if there are none. */
export function selected(checks: Check[]): Check[] {
  const words = process.argv.slice(2);
  return checks.filter(([name]) => words.length === 0 || words.some((word) => name.includes(word)));
}
