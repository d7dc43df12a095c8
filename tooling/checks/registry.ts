// A release, tried on a registry of this machine's own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { publish } from '../packaging/publish.js';
import { run } from '../packaging/run.js';
import { projectWith, SCRATCH, toolPath } from './projects.js';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Publishes everything to Verdaccio, and gives a project that has installed `entropy-moe` from there by name. */
export async function projectFromRegistry(prebuilt: string[]): Promise<string> {
  const ours = { access: '$all', publish: '$all' };
  const settings = {
    storage: join(SCRATCH, 'storage'),
    max_body_size: '50mb',
    uplinks: { usual: { url: (await run('npm', ['config', 'get', 'registry'])).trim(), cache: false } },
    packages: { '@entropy-moe/*': ours, 'entropy-moe': ours, '**': { access: '$all', proxy: 'usual' } },
    log: { type: 'stdout', level: 'error' },
  };
  // JSON is YAML too.
  const config = join(SCRATCH, 'verdaccio.yaml');
  writeFileSync(config, JSON.stringify(settings));
  const address = `127.0.0.1:${await freePort()}`;
  const server = fork(await toolPath('verdaccio/bin/verdaccio'), ['--config', config, '--listen', address], {
    execArgv: [],
  });
  try {
    await Promise.race([once(server, 'message'), once(server, 'exit')]);
    const flags = [`--registry=http://${address}`, `--//${address}/:_authToken=none`];
    await publish(prebuilt, join(SCRATCH, 'release'), flags);
    return await projectWith('from-registry', [...flags, 'entropy-moe']);
  } finally {
    server.kill();
  }
}
