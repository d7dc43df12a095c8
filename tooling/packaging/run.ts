import { execFile } from 'node:child_process';
import { pnpmScript } from '../entry/setup.js';
import { ROOT } from '../workspace.js';

/** Runs a program and returns its standard output. If it fails, the error holds all that it printed. */
export function run(command: string, args: string[], cwd = ROOT): Promise<string> {
  // Without these, a program behaves as it does for a user, and not as a part of this repository's `npm run`.
  const inherited = /^(npm_(package|lifecycle)_.*|npm_config_local_prefix|NODE_PATH|INIT_CWD)$/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  return new Promise((resolve, reject) => {
    const options = { cwd, env, maxBuffer: 2 ** 26, timeout: 600_000 };
    const child = execFile(command, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
    child.stdin?.end();
  });
}

export const pnpm = (args: string[]): Promise<string> => run(process.execPath, [pnpmScript(), ...args]);
