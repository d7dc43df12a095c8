import { OpenFiles } from '@entropy-moe/tensor-files/node';
import { type Patcher, readPatcher } from './saved.js';

/** The patcher of the model in a folder, on the active backend, or on `cpu` if none has been started. */
export async function loadPatcher(folder: string): Promise<Patcher> {
  const files = new OpenFiles();
  try {
    return await readPatcher(files.modelFolder(folder), files.folder(folder));
  } finally {
    files.close();
  }
}
