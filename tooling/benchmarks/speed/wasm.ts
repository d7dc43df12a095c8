// The wasm backend beside native in float32, on the same threads.
import { ROOT } from '../../workspace.js';
import { decodeInTurn, smallModel } from './decoding.js';
import { command, type Figures, inTurn, printColumns, show, TEXT } from './harness.js';

export async function wasm(): Promise<void> {
  const model = smallModel();
  const training = (size: string, steps: number) => (): Promise<Record<string, Figures>> => {
    const on = (backend: string): Figures =>
      command('bench', TEXT, `--size=${size}`, `--steps=${steps}`, `--backend=${backend}`);
    return inTurn({ native: () => on('native'), wasm: () => on('wasm') });
  };
  const jobs = {
    'Training bench-xs': training('bench-xs', 100),
    'Training bench-s': training('bench-s', 8),
    'Decoding small': (): Promise<Record<string, Figures>> =>
      decodeInTurn({ native: [ROOT, model, 1, 'native'], wasm: [ROOT, model, 1, 'wasm'] }),
  };
  const columns: Record<string, [string, string][]> = {};
  for (const [name, job] of Object.entries(jobs)) {
    const { native, wasm } = await job();
    columns[name] = [
      ['`wasm`, bytes/s', show(wasm.bytesPerSecond)],
      ['That over `native`', show(wasm.bytesPerSecond / native.bytesPerSecond, 2)],
    ];
  }
  printColumns('WebAssembly', columns);
}
