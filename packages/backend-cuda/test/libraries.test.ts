import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { loadCudaLibraries } from '../src/libraries.js';

const scratch = scratchFiles();
const hasCompiler = spawnSync('c++', ['--version']).status === 0;

function compile(source: string, output: string, name: string) {
  execFileSync('c++', ['-shared', '-fPIC', `-Wl,-soname,${name}`, '-x', 'c++', '-', '-o', output], { input: source });
}

describe.runIf(process.platform === 'linux' && (hasCompiler || process.env.CI))('with stand-ins for NVIDIA', () => {
  test("a library off TensorFlow's path is found by name afterwards, and a missing or broken one is named", () => {
    const site = scratch.folder({ 'tensorflow/__init__.py': '', 'nvidia/cufft/lib/libcufft.so.11': 'cut short' });
    mkdirSync(join(site, 'nvidia/cusolver/lib'), { recursive: true });
    compile('', join(site, 'nvidia/cusolver/lib/libcusolver.so.11'), 'libcusolver.so.11');
    const openByName = () => process.dlopen({ exports: {} }, 'libcusolver.so.11');
    expect(openByName).toThrow(/cannot open shared object/);

    const obstacle = loadCudaLibraries(join(site, 'tensorflow'));
    expect(openByName).toThrow(/did not self-register/);
    expect(obstacle).toMatch(/libcufft\.so\.11 does not load: .*libcudnn\.so\.9 is missing\. Run `pip install/);
    expect(obstacle).not.toContain('cusolver');
  });

  test('a wheel without CUDA is named as the cause', () => {
    const wheel = scratch.folder({ 'python/platform/build_info.py': "OrderedDict([('is_cuda_build', False)])" });
    expect(loadCudaLibraries(wheel)).toMatch(/has no CUDA support.*and-cuda/);
  });
});
