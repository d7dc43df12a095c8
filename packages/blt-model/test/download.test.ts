// Every request here goes to a stand-in for the Hub on loopback.

import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { loadModelFromUrl } from '@entropy-moe/blt-model';
import { loadModel, readModelConfig } from '@entropy-moe/blt-model/node';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { isExempt } from '../src/format/node/hub/proxy.js';
import { filesIn, ORACLE, oracleInMetaLayout, oracleLossError } from './stored.js';

const { folder } = scratchFiles();
const COMMIT = 'c0ffee00'.repeat(5);
const meta = oracleInMetaLayout();
const repositories = {
  'someone/tiny': filesIn(ORACLE),
  'gated/blt-1b': meta.main,
  'gated/blt-entropy': meta.entropy,
};

const sha256 = (data: Buffer) => createHash('sha256').update(data).digest('hex');
const WEIGHTS = repositories['someone/tiny']['model.safetensors'];

let hub: {
  requests: number;
  sent: string[];
  down: boolean;
  token: string;
  breakAt?: number;
  commit: string;
  /** By the end of a path: the status that the next request for it gets, or 0 for a connection that is cut. */
  hiccups: Record<string, number>;
};
let endpoint: string;
/** The hosts that the stand-in proxy was asked for. */
let tunnels: string[];
let proxyHost: string;

const server = createServer(({ url, headers, socket }, response) => {
  hub.requests++;
  if (hub.down) return socket.destroy();
  const [path, name, action, revision, file] = /^(?:\/api\/models)?\/([^/]+\/[^/]+)\/(\w+)\/([\w%]+)\/?([^?]*)/.exec(
    url,
  );
  const hiccup = Object.keys(hub.hiccups).find((end) => path.endsWith(end));
  if (hiccup) {
    const { [hiccup]: status, ...later } = hub.hiccups;
    hub.hiccups = later;
    return status ? response.writeHead(status).end() : socket.destroy();
  }
  const files = ['main', 'refs%2Fpr%2F1', hub.commit].includes(revision) && repositories[name];
  if (!files) return response.writeHead(401).end();
  if (action === 'revision') {
    const siblings = Object.keys(files).map((rfilename) => ({ rfilename }));
    return response.end(JSON.stringify({ id: name, sha: hub.commit, siblings }));
  }
  if (name.startsWith('gated/') && headers.authorization !== `Bearer ${hub.token}`)
    return response.writeHead(401).end();
  const data = files[file];
  if (!data) return response.writeHead(404).end();
  // Weights are in a storage that has ETags of its own.
  if (action === 'resolve' && file.endsWith('.safetensors')) {
    const location = `/${name}/storage/${revision}/${file}`;
    return response.writeHead(302, { location, 'x-linked-etag': `"${sha256(data)}"` }).end();
  }
  const [from, to] = headers.range?.match(/\d+/g).map(Number) ?? [0, data.length - 1];
  const range = { 'content-range': `bytes ${from}-${to}/${data.length}`, 'content-length': to - from + 1 };
  response.writeHead(headers.range ? 206 : 200, { etag: `"${file}"`, ...range });
  if (to > 0) hub.sent.push(from > 0 ? `rest of ${file}` : file);
  if (to > hub.breakAt) return response.write(data.subarray(from, hub.breakAt), () => socket.end());
  response.end(data.subarray(from, to + 1));
});

/** Whatever it is asked for, it connects to the stand-in Hub. */
const proxy = createServer().on('connect', ({ url, headers }, client) => {
  tunnels.push(url);
  if (headers['proxy-authorization'] !== `Basic ${btoa('me:secret')}`) return client.end('HTTP/1.1 407 Who?\r\n\r\n');
  client.write('HTTP/1.1 200 OK\r\n\r\n');
  pipeline(client, connect(server.address().port, '127.0.0.1'), client, () => undefined);
});

beforeAll(async () => {
  await useTestBackend();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  endpoint = `http://127.0.0.1:${server.address().port}`;
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  proxyHost = `127.0.0.1:${proxy.address().port}`;
});

beforeEach(() => {
  hub = { requests: 0, sent: [], down: false, token: 'hf_test', commit: COMMIT, hiccups: {} };
  tunnels = [];
  for (const name of ['HTTPS_PROXY', 'HTTP_PROXY', 'NO_PROXY']) vi.stubEnv(name, '').stubEnv(name.toLowerCase(), '');
  const home = folder({});
  const env = {
    HF_ENDPOINT: endpoint,
    HF_HOME: home,
    HF_HUB_CACHE: join(home, 'hub'),
    HF_TOKEN: '',
    HF_TOKEN_PATH: '',
    XDG_CACHE_HOME: folder({}),
    HF_HUB_OFFLINE: '',
    TRANSFORMERS_OFFLINE: '',
    HF_HUB_DISABLE_IMPLICIT_TOKEN: '',
    HUGGINGFACE_HUB_CACHE: '',
    HUGGING_FACE_HUB_TOKEN: '',
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
});

afterAll(() => {
  vi.unstubAllEnvs();
  server.closeAllConnections();
  server.close();
  proxy.close();
});

test('a Hub name downloads only what it needs, once, and then works offline', async () => {
  await readModelConfig('someone/tiny');
  expect(hub.sent).toEqual(['config.json']);
  const [model] = await Promise.all([loadModel('someone/tiny'), loadModel(`hf:someone/tiny@${COMMIT}`)]);
  expect(await oracleLossError(model)).toBeLessThan(1e-4);
  await loadModel('someone/tiny');
  expect(hub.sent).toEqual(['config.json', 'model.safetensors']);
  expect(readFileSync(join(process.env.HF_HUB_CACHE, 'models--someone--tiny/refs/main'), 'utf8')).toBe(COMMIT);

  hub.down = true;
  const onProgress = vi.fn();
  expect((await loadModel('someone/tiny', { onProgress })).config).toEqual(model.config);
  expect(onProgress).toHaveBeenCalledWith(expect.stringMatching(/cached files/));
  vi.stubEnv('HF_HUB_OFFLINE', '1');
  hub.requests = 0;
  await loadModel('someone/tiny');
  expect(hub.requests).toBe(0);
});

test('a broken download is not taken for the file, and is continued', async () => {
  hub.breakAt = 1_000_000;
  await expect(loadModel('someone/tiny')).rejects.toThrow(/downloading model\.safetensors failed/);
  hub.breakAt = undefined;
  expect(await oracleLossError(await loadModel('someone/tiny'))).toBeLessThan(1e-4);
  expect(hub.sent.at(-1)).toBe('rest of model.safetensors');
});

test('a revision may have slashes, and is then known offline', async () => {
  const config = await readModelConfig('hf:someone/tiny@refs/pr/1');
  expect(readFileSync(join(process.env.HF_HUB_CACHE, 'models--someone--tiny/refs/refs/pr/1'), 'utf8')).toBe(COMMIT);
  vi.stubEnv('TRANSFORMERS_OFFLINE', 'TRUE');
  hub.requests = 0;
  expect(await readModelConfig('someone/tiny@refs/pr/1')).toEqual(config);
  await expect(readModelConfig('gated/blt-1b')).rejects.toThrow(/TRANSFORMERS_OFFLINE is set/);
  await expect(readModelConfig('hf:someone/tiny@refs/../../x')).rejects.toThrow(/is not a Hub name/);
  expect(hub.requests).toBe(0);
});

test('a new commit shares the files that it leaves unchanged', async () => {
  await loadModel('someone/tiny');
  hub.commit = 'ab'.repeat(20);
  await loadModel('someone/tiny');
  expect(hub.sent).toEqual(['config.json', 'model.safetensors']);
  const cache = realpathSync(join(process.env.HF_HUB_CACHE, 'models--someone--tiny'));
  expect(realpathSync(join(cache, 'snapshots', hub.commit, 'model.safetensors'))).toBe(
    join(cache, 'blobs', sha256(WEIGHTS)),
  );
});

test.each([
  ["Python's blob", `blobs/${sha256(WEIGHTS)}`, WEIGHTS, []],
  ["an older snapshot's own copy", 'snapshots/older/model.safetensors', WEIGHTS, []],
  ['a blob that is cut short', `blobs/${sha256(WEIGHTS)}`, WEIGHTS.subarray(9), ['model.safetensors']],
  [
    'other weights of that size',
    'snapshots/older/model.safetensors',
    Buffer.alloc(WEIGHTS.length),
    ['model.safetensors'],
  ],
])('the cache is used only if it has the same weights: %s', async (_, path, data, downloads) => {
  vi.stubEnv('HF_HUB_CACHE', folder({ [`models--someone--tiny/${path}`]: data }));
  expect(await oracleLossError(await loadModel('someone/tiny'))).toBeLessThan(1e-4);
  expect(hub.sent).toEqual(['config.json', ...downloads]);
});

test.each([
  ['HF_HOME', '~/hf', 'hf/hub'],
  ['HF_HUB_CACHE', '$HOME/models', 'models'],
  ['HUGGINGFACE_HUB_CACHE', '~', '.'],
  ['XDG_CACHE_HOME', '~/c', 'c/huggingface/hub'],
])('%s=%s is in the home folder', async (name, value, cache) => {
  const home = folder({});
  vi.stubEnv('HOME', home).stubEnv('USERPROFILE', home).stubEnv('HF_HOME', '').stubEnv('HF_HUB_CACHE', '');
  vi.stubEnv(name, value);
  await readModelConfig('someone/tiny');
  expect(existsSync(join(home, cache, 'models--someone--tiny/refs/main'))).toBe(true);
});

test('a busy Hub and a lost connection are tried again', async () => {
  hub.hiccups = { 'revision/main': 429, 'config.json': 0, [`storage/${COMMIT}/model.safetensors`]: 503 };
  expect(await oracleLossError(await loadModel('someone/tiny'))).toBeLessThan(1e-4);
  expect(hub.hiccups).toEqual({});
});

test('HF_HUB_DISABLE_IMPLICIT_TOKEN leaves only a token that is given', async () => {
  vi.stubEnv('HF_TOKEN', 'hf_test').stubEnv('HF_HOME', folder({ token: 'hf_test' }));
  vi.stubEnv('HF_HUB_DISABLE_IMPLICIT_TOKEN', '1');
  await expect(readModelConfig('gated/blt-1b')).rejects.toThrow(/is gated.*HF_HUB_DISABLE_IMPLICIT_TOKEN/);
  await readModelConfig('gated/blt-1b', { token: 'hf_test' });
  expect(hub.sent).toContain('config.json');
});

test("a gated model needs a token, and Meta's layout brings its entropy model", async () => {
  await expect(loadModel('gated/blt-1b')).rejects.toThrow(/is gated.*HF_TOKEN/);
  await readModelConfig('gated/blt-1b', { token: 'hf_test' });
  vi.stubEnv('HF_HOME', folder({ token: 'hf_test\n' }));
  expect(await oracleLossError(await loadModel('gated/blt-1b'))).toBeLessThan(1e-4);
});

test.each([
  ['HF_TOKEN_PATH', () => ({ HF_TOKEN_PATH: join(folder({ key: 'hf_test' }), 'key') })],
  [
    'the usual place, though the cache is elsewhere',
    () => ({ XDG_CACHE_HOME: folder({ 'huggingface/token': 'hf_test' }) }),
  ],
  ['beside the cache', () => ({ HF_HUB_CACHE: join(folder({ token: 'hf_test' }), 'hub') })],
])('the stored token is found: %s', async (_, variables) => {
  for (const [name, value] of Object.entries({ HF_HOME: undefined, ...variables() })) vi.stubEnv(name, value);
  await readModelConfig('gated/blt-1b');
  expect(hub.sent).toContain('config.json');
});

test("a mirror's token is sent as it is, and a malformed one is not printed", async () => {
  hub.token = 'mirror-123';
  expect(await oracleLossError(await loadModel('gated/blt-1b', { token: hub.token }))).toBeLessThan(1e-4);
  await expect(loadModel('gated/blt-1b', { token: 'hf_one\ntwo' })).rejects.toThrow(/^(?!.*hf_one).*line break/);
});

test('a model comes through the proxy, unless NO_PROXY exempts the Hub', async () => {
  hub.token = 'mirror-123';
  vi.stubEnv('http_proxy', `me:secret@${proxyHost}`);
  // Only the proxy finds the Hub at this address.
  vi.stubEnv('HF_ENDPOINT', `http://${proxyHost}`);
  expect(await oracleLossError(await loadModel('gated/blt-1b', { token: hub.token }))).toBeLessThan(1e-4);
  expect(new Set(tunnels)).toEqual(new Set([proxyHost]));
  tunnels = [];
  vi.stubEnv('HF_ENDPOINT', endpoint).stubEnv('NO_PROXY', 'localhost, 127.0.0.1');
  await readModelConfig('someone/tiny');
  expect(tunnels).toEqual([]);
});

test('an https Hub is asked for at HTTPS_PROXY, whose refusal is named', async () => {
  vi.stubEnv('HF_ENDPOINT', endpoint.replace('http', 'https')).stubEnv('HTTPS_PROXY', `http://${proxyHost}`);
  await expect(readModelConfig('someone/tiny')).rejects.toThrow(/out of reach: Proxy response \(407\)/);
  expect(tunnels).toEqual([new URL(endpoint).host]);
  vi.stubEnv('HTTPS_PROXY', `socks5://${proxyHost}`);
  await expect(readModelConfig('someone/tiny')).rejects.toThrow(/HTTPS_PROXY must be the address of an HTTP proxy/);
});

test.each([
  ['*', true],
  ['other.test,Corp.test', true],
  ['.corp.test', true],
  ['*.corp.test', true],
  ['hub.corp.test:443', true],
  ['hub.corp.test:8443', false],
  ['orp.test', false],
  ['', false],
])('NO_PROXY=%s exempts hub.corp.test: %s', (list, expected) => {
  vi.stubEnv('NO_PROXY', list);
  expect(isExempt(new URL('https://hub.corp.test'))).toBe(expected);
});

test('a mistyped path is "no such folder" whatever the Hub does', async () => {
  for (const path of ['packages/typo', './some/typo', 'typo', 'a/b/c']) {
    await expect(loadModel(path)).rejects.toThrow(`${path}: no such folder.`);
  }
  expect(hub.requests).toBe(0);
  await expect(loadModel('rnus/first')).rejects.toThrow(/^rnus\/first: no such folder, and no Hub model/);
  hub.down = true;
  await expect(loadModel('rnus/first')).rejects.toThrow(/^rnus\/first: no such folder\. \(If you meant/);
});

test('a model loads from the address of its folder', async () => {
  expect(await oracleLossError(await loadModelFromUrl(`${endpoint}/someone/tiny/resolve/main`))).toBeLessThan(1e-4);
  await expect(loadModelFromUrl(`${endpoint}/gated/blt-1b/resolve/main/`)).rejects.toThrow(/config\.json.*status 401/);
});
