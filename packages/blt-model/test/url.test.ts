// Every request here goes to a stand-in for a storage bucket on loopback.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type BltModel, loadModelFromUrl, serializeModel } from '@entropy-moe/blt-model';
import { loadPatcherFromUrl } from '@entropy-moe/patcher';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel } from '../../../tooling/testing/models.js';

const QUERY = '?sig=se%2Fcret&to=a/b';

let model: BltModel;
let files: Record<string, Uint8Array>;
let address: string;
let asked: string[];
/** How the next requests fail: with a status, or in the middle of the file. */
let hiccups: (number | 'cut')[];

/** As S3 does, it forbids both a wrong signature and a missing file. */
const bucket = createServer(({ url, socket }, response) => {
  const { pathname, search } = new URL(url, address);
  const name = pathname.replace('/model/', '');
  asked.push(name);
  const [data, hiccup] = [files[name], hiccups.shift()];
  if (hiccup === 'cut') return response.writeHead(200, { 'content-length': 999 }).write('{', () => socket.end());
  if (hiccup || !data || search !== QUERY) return response.writeHead(hiccup ?? 403).end();
  response.end(data);
});

beforeAll(async () => {
  await useTestBackend();
  model = await microModel();
  await once(bucket.listen(0, '127.0.0.1'), 'listening');
  address = `http://127.0.0.1:${bucket.address().port}/model`;
});

beforeEach(async () => {
  const shards = await serializeModel(model, { maxShardBytes: 40_000 });
  files = Object.fromEntries(shards.map(({ name, data }) => [name, data]));
  [asked, hiccups] = [[], []];
});

afterAll(() => {
  bucket.closeAllConnections();
  bucket.close();
});

test('a sharded model loads from a signed address, where a missing file is forbidden', async () => {
  expect((await loadModelFromUrl(`${address}${QUERY}#top`)).config).toEqual(model.config);
  expect(asked.slice(0, 3)).toEqual(['config.json', 'model.safetensors', 'model.safetensors.index.json']);
  expect((await loadPatcherFromUrl(new URL(`${address}/${QUERY}`))).config).toEqual(model.config.patching);
});

test('a file that is needed and forbidden is named at once, without the signature', async () => {
  const refusal = (name: string) => new RegExp(`^${address}/${name}: the download failed \\(status 403\\)[^?]*$`);
  await expect(loadModelFromUrl(`${address}?sig=wrong`)).rejects.toThrow(refusal('config.json'));
  expect(asked).toEqual(['config.json']);
  const [shard] = Object.keys(files);
  delete files[shard];
  await expect(loadModelFromUrl(address + QUERY)).rejects.toThrow(refusal(shard));
  delete files['model.safetensors.index.json'];
  await expect(loadModelFromUrl(address + QUERY)).rejects.toThrow(refusal('model.safetensors'));
});

test('a busy server and a broken connection are tried again, but not for ever', async () => {
  hiccups = [503, 'cut'];
  expect((await loadModelFromUrl(address + QUERY)).config).toEqual(model.config);
  hiccups = [500, 429, 502, 504, 500];
  await expect(loadModelFromUrl(address + QUERY)).rejects.toThrow(/config\.json: the download failed \(status 504\)/);
});

test('damage on the way is refused by name', async () => {
  const [shard] = Object.keys(files);
  files[shard][files[shard].length - 4] ^= 1;
  await expect(loadModelFromUrl(address + QUERY)).rejects.toThrow(`${shard}: tensor `);
});
