// The wasm backend beside native in float32, on the same threads.
import { ROOT } from '../../workspace.js';
import { decode, smallModel } from './decoding.js';
import { command, type Figures, inTurn, printColumns, show, TEXT } from './harness.js';

export async function wasm(): Promise<void> {
  const model = smallModel();
  const training =
    (size: string, steps: number) =>
    (backend: string): Figures =>
      command('bench', TEXT, `--size=${size}`, `--steps=${steps}`, `--backend=${backend}`);
  const jobs = {
    'Training tiny': training('tiny', 30),
    'Training bench-xs': training('bench-xs', 50),
    'Training bench-s': training('bench-s', 8),
    'Training bench-m': training('bench-m', 3),
    'Decoding small': (backend: string): Figures => decode(ROOT, model, 1, backend),
  };
  const columns: Record<string, [string, string][]> = {};
  for (const [name, job] of Object.entries(jobs)) {
    const { native, wasm } = await inTurn({ native: () => job('native'), wasm: () => job('wasm') });
    columns[name] = [
      ['`wasm`, bytes/s', show(wasm.bytesPerSecond)],
      ['That over `native`', show(wasm.bytesPerSecond / native.bytesPerSecond, 2)],
    ];
  }
  printColumns('WebAssembly', columns);
}
