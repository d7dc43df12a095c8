import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compileUnits } from '../../packages/backend-native/src/build.js';
import { BINDING_UNIT, KERNEL_UNITS } from '../../packages/kernels/src/index.js';
import { run } from '../packaging/run.js';
import { ROOT } from '../workspace.js';
import { zigFolder } from './npm-tool.js';

const PACKAGE = join(ROOT, 'packages', 'backend-wasm');

/** Each committed module, with its own compiler flags. */
export const COMMITTED_MODULES: [path: string, flags: string[]][] = [
  [join(PACKAGE, 'src', 'kernels.wasm'), ['-O2']],
  [join(PACKAGE, 'src', 'relaxed-kernels.wasm'), ['-O2', '-mrelaxed-simd']],
  [join(PACKAGE, 'src', 'lean-kernels.wasm'), ['-Os', '-DEMOE_LEAN']],
];

const HEADERS = ['libcxx/include', 'libcxxabi/include', 'include', 'libc/include/wasm-wasi-musl'];
const FEATURES = ['simd128', 'atomics', 'bulk-memory', 'mutable-globals', 'sign-ext', 'nontrapping-fptoint'];
const LIBRARY_SETTINGS = [
  ...['ABI_VERSION=1', 'ABI_NAMESPACE=__1', 'HAS_MUSL_LIBC', 'HAS_NO_THREADS', 'NO_EXCEPTIONS'],
  ...['DISABLE_VISIBILITY_ANNOTATIONS', 'HAS_NO_VENDOR_AVAILABILITY_ANNOTATIONS'],
];

const LINKING = [
  ...['--no-entry', '--strip-all', '--import-memory', '--shared-memory'],
  // packages/backend-wasm/src/module.ts makes a memory within these bounds.
  ...[`--initial-memory=${2 ** 21}`, `--max-memory=${2 ** 32}`],
  // With the stack first, an overflow traps.
  ...['--stack-first', '-z', `stack-size=${2 ** 20}`],
  ...['__wasm_call_ctors', '__wasm_init_tls', '__tls_size', '__stack_pointer'].map((name) => `--export=${name}`),
];

/** Compiles the C++ kernels to WebAssembly. */
export async function buildWasm(own: string[]): Promise<Buffer> {
  const zig = await zigFolder();
  const [program, library] = [join(zig, 'zig'), join(zig, 'lib')];
  const flags = [
    ...['--target=wasm32-wasi', '-std=c++17', '-ffp-contract=off', '-fno-math-errno', '-fvisibility=hidden'],
    ...['-fwasm-exceptions', '-fno-rtti', '-fno-threadsafe-statics', '-nostdinc', '-DNDEBUG'],
    ...FEATURES.map((feature) => `-m${feature}`),
    ...own,
    ...LIBRARY_SETTINGS.map((setting) => `-D_LIBCPP_${setting}`),
    ...HEADERS.flatMap((folder) => ['-isystem', join(library, folder)]),
  ];
  const folder = mkdtempSync(join(tmpdir(), 'entropy-moe-wasm-'));
  try {
    const units = [...KERNEL_UNITS, ['entry', ...BINDING_UNIT], ['heap', 'runtime']];
    const objects = await compileUnits(
      { path: program, args: ['clang'], identity: '' },
      flags,
      units,
      folder,
      join(PACKAGE, 'native'),
    );
    // The parts of shared_ptr and sort that are not in headers.
    for (const name of ['memory', 'algorithm']) {
      const [source, object] = [join(library, 'libcxx', 'src', `${name}.cpp`), join(folder, `${name}.o`)];
      await run(program, ['clang', ...flags, '-std=c++20', '-D_LIBCPP_BUILDING_LIBRARY', '-c', source, '-o', object]);
      objects.push(object);
    }
    const module = join(folder, 'kernels.wasm');
    await run(program, ['wasm-ld', ...LINKING, ...objects, '-o', module]);
    return readFileSync(module);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
