import { release } from 'node:os';
import { InputError } from '@entropy-moe/core';

export interface System {
  platform: string;
  arch: string;
  /** The kernel's version. */
  release: string;
}

/** The kernel of macOS 26, which the binary of `webgpu@0.6` declares as its minimum. */
const OLDEST_DARWIN = 25;

function causeOf(complaint: string, { platform, arch, release }: System): string | undefined {
  if (/cannot find module/i.test(complaint)) return `the \`webgpu\` package has no binary for ${platform} ${arch}`;
  if (platform === 'darwin' && Number.parseInt(release, 10) < OLDEST_DARWIN)
    return 'its binary needs macOS 26 or newer';
  if (/GLIBCXX_|CXXABI_/.test(complaint)) return 'its binary needs the libstdc++ of GCC 12 or newer (GLIBCXX 3.4.30)';
  if (/GLIBC_|ld-linux|error relocating/i.test(complaint)) {
    return 'its binary needs glibc 2.34 or newer, as in Ubuntu 22.04 or Debian 12';
  }
  return undefined;
}

/** Dawn comes as a prebuilt binary, so installing it again mends nothing. `complaint` is the loader's. */
export function dawnDoesNotLoad(
  complaint: string,
  system: System = { platform: process.platform, arch: process.arch, release: release() },
): InputError {
  const [said] = complaint.split('\n');
  const cause = causeOf(complaint, system);
  const problem = cause ? `${cause} (${said})` : said;
  return new InputError(`Dawn does not load on this system: ${problem}. Use another backend, or WebGPU in a browser.`);
}
