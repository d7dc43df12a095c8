// The few calls of Open MPI that data parallelism needs, through koffi. Nothing here loads without a launcher.
import { InputError, messageOf } from '@entropy-moe/core';
import type { LibraryHandle } from 'koffi';
import type { ProcessGroup } from '../../optimize/group.js';
import { transfersOver } from './transfers.js';

/** The processes of an MPI job. */
export interface MpiWorld extends ProcessGroup {
  /** Leaves the job in good order. Every rank must call it. */
  finalize(): void;
  /** Ends every rank at once. */
  abort(exitCode: number): void;
}

/** Counts are 32-bit, and smaller messages need less scratch memory in the library. */
const MESSAGE_VALUES = 2 ** 24;
/** Open MPI's `MPI_IN_PLACE`. */
const IN_PLACE = 1;

async function loadLibrary(): Promise<LibraryHandle> {
  const koffi = await import('koffi').catch((error: unknown) => {
    throw new InputError(`MPI needs the optional package koffi (${messageOf(error)}). Run \`npm install koffi\`.`);
  });
  const name =
    process.env.ENTROPY_MOE_MPI_LIBRARY || (process.platform === 'darwin' ? 'libmpi.40.dylib' : 'libmpi.so.40');
  try {
    // Open MPI's plugins look for its symbols among the global ones.
    const library = koffi.default.load(name, { global: true });
    library.symbol('ompi_mpi_comm_world');
    return library;
  } catch (error) {
    const remedy = 'Install Open MPI 3 or later (Debian: openmpi-bin), or set ENTROPY_MOE_MPI_LIBRARY to its libmpi.';
    throw new InputError(`Cannot load Open MPI from ${name}: ${messageOf(error)}. ${remedy}`);
  }
}

/** Starts MPI. A failed call ends the whole job, which is MPI's default. */
export async function startMpi(): Promise<MpiWorld> {
  const library = await loadLibrary();
  const handle = (name: string): unknown => library.symbol(`ompi_mpi_${name}`);
  const [world, plus, float, double, byte] = ['comm_world', 'op_sum', 'float', 'double', 'byte'].map(handle);
  const allReduce = library.func('int MPI_Allreduce(intptr_t, void *, int, void *, void *, void *)');
  const broadcast = library.func('int MPI_Bcast(void *, int, void *, int, void *)');
  const ask = (name: string): number => {
    const answer = new Int32Array(1);
    library.func(`int MPI_Comm_${name}(void *, void *)`)(world, answer);
    return answer[0];
  };
  const inMessages = (values: Float32Array | Float64Array | Uint8Array, send: (part: typeof values) => void): void => {
    for (let at = 0; at < values.length; at += MESSAGE_VALUES) send(values.subarray(at, at + MESSAGE_VALUES));
  };
  // MPI_THREAD_FUNNELED: the process has threads, and only this one calls MPI.
  library.func('int MPI_Init_thread(void *, void *, int, void *)')(null, null, 1, new Int32Array(1));
  const [rank, size] = [ask('rank'), ask('size')];
  return {
    rank,
    size,
    sum(values) {
      const type = values instanceof Float32Array ? float : double;
      inMessages(values, (part) => allReduce(IN_PLACE, part, part.length, type, plus, world));
    },
    broadcast: (bytes) => inMessages(bytes, (part) => broadcast(part, part.length, byte, 0, world)),
    ...transfersOver(library, rank, size),
    finalize: () => library.func('int MPI_Finalize()')(),
    abort: (exitCode) => library.func('int MPI_Abort(void *, int)')(world, exitCode),
  };
}
