import { execFile } from 'node:child_process';
import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { InputError } from '@entropy-moe/core';

const OTHER_BACKENDS = 'The wasm backend needs no compiler (--backend wasm).';

export interface Compiler {
  path: string;
  /** The other words of `$CXX`, as in `ccache g++`. */
  args: string[];
  /** Changes when the compiler is replaced. */
  identity: string;
}

function locate(command: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const candidates = command.includes('/') ? [resolve(command)] : folders.map((folder) => join(folder, command));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

export function installAdvice(): string {
  return process.platform === 'darwin'
    ? 'Install one with `xcode-select --install`'
    : 'Install one with `sudo apt install g++` (Debian, Ubuntu), `sudo dnf install gcc-c++` (Fedora) or `apk add g++` (Alpine)';
}

/** The compiler that `$CXX` names, or else the first of the usual ones on the PATH. */
export function findCompiler(): Compiler {
  if (process.platform === 'win32') {
    throw new InputError(
      `On Windows the native backend needs the package @entropy-moe/native-win32-x64 and a processor with AVX2, or else WSL. ${OTHER_BACKENDS}`,
    );
  }
  const named = process.env.CXX?.trim();
  const commands = named ? [[named], named.split(/\s+/)] : [['c++'], ['g++'], ['clang++']];
  for (const [command, ...args] of commands) {
    const path = locate(command);
    if (!path) continue;
    const { size, mtimeMs } = statSync(path);
    return { path, args, identity: JSON.stringify([realpathSync(path), size, mtimeMs, args]) };
  }
  const cause = named
    ? `CXX names ${JSON.stringify(named)}, which was not found`
    : 'no c++, g++ or clang++ is on the PATH';
  throw new InputError(
    `The native backend needs a C++ compiler, and ${cause}. ${installAdvice()}, or set CXX to its path. ${OTHER_BACKENDS}`,
  );
}

export function runCompiler(compiler: Compiler, args: string[]): Promise<void> {
  // A preloaded sanitizer is meant for the addon, and would only slow the compiler down.
  const env = process.env.ENTROPY_MOE_SANITIZE ? { ...process.env, LD_PRELOAD: '' } : process.env;
  return new Promise((done, fail) => {
    execFile(compiler.path, [...compiler.args, ...args], { env, maxBuffer: 1 << 26 }, (error, _stdout, stderr) => {
      if (!error) return done();
      const output =
        stderr.trim().split('\n').slice(0, 12).join('\n') || `It ended with ${error.signal ?? error.code}.`;
      fail(
        new InputError(
          `${compiler.path} could not build the native backend:\n${output}\n` +
            `It needs a C++17 compiler (GCC 9 or Clang 10, or newer). ${installAdvice()}, or set CXX to its path. ${OTHER_BACKENDS}`,
        ),
      );
    });
  });
}
