// One thread's instance of the module. Workers get these functions as source text, so they use nothing outside themselves.

/** What native/entry.cc and the linker export. An address above 2 GB arrives as a negative number. */
export interface Exports {
  allocate(bytes: number): number;
  free(address: number): void;
  forbidSleep(): void;
  serve(entry: number, pool: number, self: number): void;
  runTask(task: number, context: number, index: bigint): void;
  bindingName(binding: number): number;
  invoke(binding: number, address: number, count: number): number;
  result(index: number): number;
  __wasm_call_ctors(): void;
  __wasm_init_tls(address: number): void;
  __tls_size: WebAssembly.Global;
  __stack_pointer: WebAssembly.Global;
}

/** The imports that differ between the calling thread and the workers. Texts are given by address. */
export interface Host {
  refuse(problem: number): never;
  refuseValue(name: number, format: number, a: bigint, b: bigint): never;
  outOfMemory(): never;
  startWorker(entry: number, pool: number, self: number): void;
}

export interface Shared {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

/** A worker's first message. Each later one holds the arguments of `serve`. */
export interface WorkerSetUp extends Shared {
  stackTop: number;
  threadLocals: number;
}

export async function instantiate({ module, memory }: Shared, host: Host): Promise<Exports> {
  const imports = {
    log: Math.log,
    pow: Math.pow,
    attempt(task: number, context: number, index: bigint): boolean {
      const stack = exports.__stack_pointer.value;
      try {
        exports.runTask(task, context, index);
        return true;
      } catch {
        exports.__stack_pointer.value = stack;
        return false;
      }
    },
  };
  const instance = await WebAssembly.instantiate(module, { env: { memory }, host: { ...imports, ...host } });
  const exports = instance.exports as unknown as Exports;
  return exports;
}

/** A worker's whole program. It answers its first message once it is ready. */
function work(port: MessagePort, start: typeof instantiate): void {
  let exports: Exports | undefined;
  const fails = {
    always(): never {
      throw new Error('A task failed');
    },
  }.always;
  port.addEventListener('message', ({ data }: MessageEvent<WorkerSetUp | Parameters<Exports['serve']>>) => {
    if (Array.isArray(data)) return exports?.serve(data[0], data[1], data[2]);
    start(data, { refuse: fails, refuseValue: fails, outOfMemory: fails, startWorker: fails }).then(
      (made) => {
        made.__stack_pointer.value = data.stackTop;
        made.__wasm_init_tls(data.threadLocals);
        exports = made;
        port.postMessage(true);
      },
      () => port.postMessage(false),
    );
  });
}

/** The source of a worker that gets its messages from the expression `port`. */
export const workerSource = (port: string): string => `(${work})(${port}, ${instantiate});`;
