// Exchanges that run beside the computation. A sum is sent straight to its owner, who adds the parts in the order of the
// ranks. That moves as much as a ring does, and Open MPI's own non-blocking sum took four times as long.
import type { LibraryHandle } from 'koffi';
import type { ProcessGroup, Transfer } from '../../optimize/group.js';

/** Values in a message. One that has just arrived is added while it is still in cache. */
const MESSAGE_VALUES = 2 ** 20;

/** A request of Open MPI is a pointer. */
type Requests = BigUint64Array;

const messagesOf = (values: Float32Array): Float32Array[] =>
  Array.from({ length: Math.ceil(values.length / MESSAGE_VALUES) }, (_, i) =>
    values.subarray(i * MESSAGE_VALUES, (i + 1) * MESSAGE_VALUES),
  );

export function transfersOver(
  library: LibraryHandle,
  rank: number,
  size: number,
): Pick<ProcessGroup, 'sumTo' | 'sendFrom'> {
  const [world, plus, float] = ['comm_world', 'op_sum', 'float'].map((name) => library.symbol(`ompi_mpi_${name}`));
  const send = library.func('int MPI_Isend(void *, int, void *, int, int, void *, void *)');
  const receive = library.func('int MPI_Irecv(void *, int, void *, int, int, void *, void *)');
  const broadcast = library.func('int MPI_Ibcast(void *, int, void *, int, void *, void *)');
  const addInto = library.func('int MPI_Reduce_local(void *, void *, int, void *, void *)');
  const testAll = library.func('int MPI_Testall(int, void *, void *, void *)');
  const flag = new Int32Array(1);
  const haveEnded = (requests: Requests): boolean => {
    testAll(requests.length, requests, flag, null);
    return flag[0] !== 0;
  };

  /** The messages that this rank has yet to add. Only the first is being received. */
  const awaited: { total: Float32Array; from: number }[] = [];
  const [landing, receiving] = [new Float32Array(MESSAGE_VALUES), new BigUint64Array(1)];
  let added = 0;
  const receiveFirst = (): void =>
    receive(landing, awaited[0].total.length, float, awaited[0].from, 0, world, receiving);

  /** Every transfer drives the sums too, since the rank that it waits for may be waiting for one of those. */
  function transfer(isDone: () => boolean): Transfer {
    const hasEnded = (): boolean => {
      while (awaited.length > 0 && haveEnded(receiving)) {
        const [{ total }] = awaited.splice(0, 1);
        addInto(landing, total, total.length, float, plus);
        added++;
        if (awaited.length > 0) receiveFirst();
      }
      return isDone();
    };
    return {
      hasEnded,
      wait(): void {
        while (!hasEnded());
      },
    };
  }

  /** The transfer holds on to the messages, which MPI knows only by address. */
  function begin(values: Float32Array, start: (message: Float32Array, request: Requests) => void): Transfer {
    const messages = messagesOf(values);
    const requests = new BigUint64Array(messages.length);
    for (const [i, message] of messages.entries()) start(message, requests.subarray(i));
    return transfer(() => messages.length === 0 || haveEnded(requests));
  }

  return {
    sumTo(values, to) {
      if (to !== rank)
        return begin(values, (message, request) => send(message, message.length, float, to, 0, world, request));
      for (const total of messagesOf(values)) {
        for (let from = 0; from < size; from++)
          if (from !== rank && awaited.push({ total, from }) === 1) receiveFirst();
      }
      const needed = added + awaited.length;
      return transfer(() => added >= needed);
    },
    sendFrom: (values, from) =>
      begin(values, (message, request) => broadcast(message, message.length, float, from, world, request)),
  };
}
