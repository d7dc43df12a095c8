import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError, messageOf, refuseUnknownOptions } from '@entropy-moe/core';
import { makeFolder } from '@entropy-moe/core/node';
import { builtBindingPath, INSTALL_TENSORFLOW, noteWheel, require, tfjsNodeFolder } from './locate.js';

/** Where `buildBinding` finds TensorFlow. */
export interface BuildOptions {
  /** The Python that has TensorFlow installed. By default `ENTROPY_MOE_PYTHON`, or `python3`. */
  python?: string;
}

/** The compiled binding, and the TensorFlow that it belongs to. */
export interface BuiltBinding {
  path: string;
  /** The wheel's folder. The binding loads its libraries from there, so it must stay. */
  tensorflowFolder: string;
  tensorflowVersion: string;
}

const run = promisify(execFile);
const LIBRARIES = ['libtensorflow_cc.so.2', 'libtensorflow_framework.so.2'];

// Importing TensorFlow would take seconds and need all of its Python dependencies.
const FIND_WHEEL = `
import importlib.util
spec = importlib.util.find_spec("tensorflow")
print(spec.origin if spec and spec.origin else "")`;

/** What a failed program said, or why it did not start. */
function complaintOf(error: unknown): string {
  const { stderr, code, signal } = error as { stderr?: string; code?: unknown; signal?: string };
  if (code === 'ENOENT') return 'there is no such program';
  return (
    stderr?.trim().split('\n').slice(0, 12).join('\n') ||
    (code || signal ? `it ended with ${code ?? signal}` : messageOf(error))
  );
}

async function findWheel(python: string): Promise<string> {
  const { stdout } = await run(python, ['-c', FIND_WHEEL]).catch((error) => {
    throw new InputError(`Cannot run ${python}: ${complaintOf(error)}. Name another Python with --python.`);
  });
  if (!stdout.trim()) {
    throw new InputError(`${python} has no TensorFlow. Run \`${INSTALL_TENSORFLOW}\`, or name another with --python.`);
  }
  const folder = dirname(stdout.trim());
  const missing = [...LIBRARIES, 'include'].find((name) => !existsSync(join(folder, name)));
  if (missing) throw new InputError(`${folder} lacks ${missing}. Install a newer TensorFlow; 2.21 is known to work.`);
  return folder;
}

async function compile(wheel: string, output: string): Promise<void> {
  const sources = join(tfjsNodeFolder(), 'binding');
  const [compiler, ...compilerFlags] = (process.env.CXX?.trim() || 'c++').split(/\s+/);
  const includes = [require('node-api-headers').include_dir, join(wheel, 'include')];
  await run(compiler, [
    ...compilerFlags,
    ...['-std=c++17', '-O1', '-w', '-shared', '-fPIC', '-DNAPI_VERSION=8'],
    ...includes.map((folder) => `-I${folder}`),
    ...['tfjs_backend.cc', 'tfjs_binding.cc'].map((name) => join(sources, name)),
    ...LIBRARIES.map((name) => join(wheel, name)),
    ...['-Xlinker', `-rpath=${wheel}`, '-o', output],
  ]).catch((error) => {
    throw new InputError(
      `${compiler} did not build the binding: ${complaintOf(error)}\n` +
        'It needs a C++17 compiler (`apt install g++`); CXX names another.',
    );
  });
}

/** Loads the binding in a process of its own, where a crash does no harm, and returns TensorFlow's version. */
async function tryLoading(binding: string): Promise<string> {
  const script = 'console.log(require(process.argv[1]).TF_Version)';
  const { stdout } = await run(process.execPath, ['-e', script, binding]).catch((error) => {
    throw new InputError(`The binding does not load: ${complaintOf(error)}\nTensorFlow 2.21 is known to work.`);
  });
  return stdout.trim();
}

/**
 * Compiles tfjs-node-gpu's binding against the libraries in a TensorFlow Python wheel, which support current CUDA
 * versions. An earlier binding is replaced only by one that loads.
 */
export async function buildBinding(options: BuildOptions = {}): Promise<BuiltBinding> {
  refuseUnknownOptions(options, ['python'], 'buildBinding');
  if (process.platform !== 'linux') {
    throw new InputError('TensorFlow wheels support CUDA only on Linux and WSL. Use the webgpu backend here.');
  }
  const tensorflowFolder = await findWheel(options.python ?? (process.env.ENTROPY_MOE_PYTHON || 'python3'));
  const path = builtBindingPath();
  const draft = `${path}.${process.pid}.node`;
  try {
    makeFolder(dirname(path));
  } catch (error) {
    throw new InputError(`${messageOf(error)} Set ENTROPY_MOE_CACHE to another folder.`);
  }
  try {
    await compile(tensorflowFolder, draft);
    const tensorflowVersion = await tryLoading(draft);
    await rename(draft, path);
    noteWheel(tensorflowFolder);
    return { path, tensorflowFolder, tensorflowVersion };
  } finally {
    await rm(draft, { force: true });
  }
}
