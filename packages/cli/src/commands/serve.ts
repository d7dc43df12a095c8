import { basename, resolve } from 'node:path';
import type { ServeOptions } from '@entropy-moe/server';
import type { Command } from 'commander';
import { type ModelFlags, openModel } from '../backend.js';
import { backendOption, entropyModelOption, integerFrom, jsonOption } from '../options.js';
import { note, report } from '../output.js';

interface Flags extends ModelFlags, Omit<ServeOptions, 'onError'> {
  host: string;
  json?: boolean;
}

async function serveModel(source: string, flags: Flags): Promise<void> {
  const { serve } = await import('@entropy-moe/server');
  const { name = basename(resolve(source)), host, port, maxBodyBytes, maxLength, maxBatch, maxQueue } = flags;
  const options = { name, host, port, maxBodyBytes, maxLength, maxBatch, maxQueue };
  const server = await serve(await openModel(source, flags, 'generate'), options);
  if (!/^(localhost|127\.[\d.]+|::1)$/.test(host)) {
    note(`warning: there is no authentication, so anyone who can reach ${host} can use this model`);
  }
  const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  report(flags.json, { url: server.url, model: name }, ({ url }) => `Serving ${name} at ${url} (Ctrl-C stops)`);
  await stopped;
  await server.close();
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description("serve a model over HTTP with OpenAI's completions API")
    .argument('<model>', 'a model folder or Hub name')
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--port <n>', 'the port; 0 takes any free one', integerFrom(0, 65_535), 8000)
    .option('--name <id>', "the model's id in answers (default: its folder's name)")
    .option('--max-length <n>', 'bytes in a prompt and its completion (default: 8192 or more)', integerFrom(1))
    .option('--max-body-bytes <n>', 'the size of a request (default: 4000000)', integerFrom(1))
    .option('--max-batch <n>', 'completions that are decoded together (default: 16)', integerFrom(1, 1024))
    .option('--max-queue <n>', 'requests that may wait (default: 64)', integerFrom(0))
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(serveModel);
}
