import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parseResults, renderMarkdown, renderReport, summarize } from '@entropy-moe/experiment';
import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { madeUpResults, taskScore } from './made-up.js';

const SIX = ['piqa', 'hellaswag', 'arc_easy', 'arc_challenge', 'openbookqa', 'boolq'];

function withTasks(names) {
  const results = madeUpResults({ dense: [2, 2], entropy: [1.9849, 1.9851], length: [2] });
  for (const run of results.runs.filter(({ arm }) => arm !== 'length')) {
    run.tasks = Object.fromEntries(names.map((name, i) => [name, taskScore((run.arm === 'dense' ? 40 : 80) + 8 * i)]));
  }
  return results;
}

it('draws one page that opens with the verdict and loads nothing', () => {
  const html = renderReport(withTasks(SIX));
  const { document } = parseHTML(html);
  expect(document.querySelector('h1').textContent).toBe(
    'Entropy routing beats the dense model by 0.0150 bits per byte.',
  );
  expect(document.querySelectorAll('svg').length).toBe(13);
  expect(html).not.toMatch(/<script|<link|src=|href=|url\(|@import|NaN|undefined/);
});

it("keeps users' strings as text", () => {
  const hostile = '<img src=x onerror=alert(1)>|[a](b)\n# x';
  const results = { ...withTasks([hostile]), settings: { [hostile]: hostile } };
  const { document } = parseHTML(renderReport(results));
  expect(document.querySelector('img')).toBeNull();
  expect(document.querySelector('.settings td').textContent).toBe(hostile.replace('\n', '\ufffd'));
  expect(renderMarkdown(results)).toContain('| Arm | \\<img src=x onerror=alert(1)\\>\\|[a]\\(b)\ufffd# x |');
});

it('puts Avg-6, chance, ratios to dense and the paper in the Markdown tables', () => {
  const markdown = renderMarkdown(withTasks([...SIX, 'mmlu']));
  expect(markdown).toContain('| Dense | 10.00 | 12.00 | 14.00 | 16.00 | 18.00 | 20.00 | 22.00 | 15.00 |');
  expect(markdown).toContain('| Chance | 25.00 |');
  expect(markdown).toContain('| Paper, entropy | 72.42 | 56.76 | 57.14 | 36.61 | 26.80 | 52.14 | 25.10 | 50.31 |');
  expect(markdown).toContain('| Entropy | 16 | 125.0 | 800 | 256 | 1.25 (2.00) | 0.80 (0.50) | 2.00 (1.72) |');
});

it('takes the cost from the fast updates if every run has them', () => {
  const results = withTasks([]);
  for (const { arm, cost } of results.runs) {
    const fastStepSeconds = arm === 'dense' ? 0.05 : 0.1;
    Object.assign(cost, { fastStepSeconds, fastBytesPerSecond: 100 / fastStepSeconds });
  }
  expect(renderMarkdown(results)).toContain('| Entropy | 16 | 100.0 | 1,000 | 256 | 2.00 (2.00) | 0.50 (0.50) |');
  delete results.runs[0].cost.fastStepSeconds;
  expect(renderMarkdown(results)).toContain('| Entropy | 16 | 125.0 | 800 |');
});

it('shows arms that trained on different batches', () => {
  const results = withTasks([]);
  results.runs.at(-1).batchFingerprint = 'other';
  expect(renderMarkdown(results)).toContain('| Length only | NO |');
});

it('checks the start and the pairs only of experts that were upcycled', () => {
  const header = (changes) => renderMarkdown({ ...withTasks([]), ...changes }).match(/\| Same batches.*/)[0];
  expect(header({})).toBe(
    '| Same batches | Start gap | Identity error | Patches on a split pair | Mixture weight gap |',
  );
  expect(header({ expertWidth: 'full' })).toBe('| Same batches | Start gap | Identity error |');
  expect(header({ fromScratch: true })).toBe('| Same batches | Identity error |');
  expect(renderMarkdown({ ...withTasks([]), fromScratch: true })).not.toMatch(/start gap|in pairs/);
});

it('reports a comparison with no finished run', () => {
  expect(renderReport({ ...madeUpResults({ dense: [] }), plannedRuns: 3 })).toContain('0 of 3 runs are done');
});

it('reads back its own JSON and refuses anything else', () => {
  const results = withTasks(['piqa']);
  expect(parseResults(JSON.parse(JSON.stringify(results)))).toEqual(results);
  expect(() => parseResults({ ...results, version: 4 }, 'r.json')).toThrow(/r.json has format version 4/);
  expect(() => parseResults(null)).toThrow(/holds no comparison/);
  results.runs[0].batchNats.pop();
  expect(() => parseResults(results)).toThrow(/one loss for every held-out batch/);
});

it('renders results of version 1', () => {
  const stored = gunzipSync(readFileSync(new URL('../../../fixtures/comparison-v1/results.json.gz', import.meta.url)));
  const html = renderReport(parseResults(JSON.parse(stored.toString())));
  expect(html).toContain('worse than the dense model by 0.0012 bits per byte');
  expect(html).not.toMatch(/NaN|undefined/);
});

it('renders results of version 3, whose subject is an arm of its own', () => {
  const stored = gunzipSync(readFileSync(new URL('../../../fixtures/comparison-v3/results.json.gz', import.meta.url)));
  const html = renderReport(parseResults(JSON.parse(stored.toString())));
  expect(html).toContain('two-layer minus each other arm');
  expect(html).not.toMatch(/NaN|undefined/);
});

const own = (label) => ({ label, router: 'hash', kind: 'main', meaning: label, overrides: {} });

it("compares any arm with the others, without the paper's differences, and keeps its label as text", () => {
  const results = { ...madeUpResults({ dense: [2, 2], mine: [1.9, 1.9001], entropy: [1.95, 1.95] }), subject: 'mine' };
  expect(() => parseResults(results)).toThrow(/definitions.*not built in/);
  const defined = parseResults({ ...results, definitions: { mine: own('<img src=x>') } });
  const { verdict, loss } = summarize(defined);
  expect(loss.map(({ arm, baseline }) => `${arm} ${baseline}`)).toEqual(['mine dense', 'mine entropy']);
  expect(verdict.headline).toMatch(/^The arm mine beats the dense model by 0.(0999|1000)/);
  expect(verdict.findings.join()).toContain('against entropy, mine is better');
  expect(renderMarkdown(defined)).not.toContain('−0.0092');
  expect(parseHTML(renderReport(defined)).document.querySelector('img')).toBeNull();
  expect(summarize({ ...defined, subject: 'dense' }).verdict.headline).toMatch(
    /^The dense model is worse than the arm mine/,
  );
});

it('gives the interval over seeds first, which decides where the seeds disagree', () => {
  const { headline, findings } = summarize(madeUpResults({ dense: [2, 2, 2], entropy: [1.98, 1.99, 2.001] })).verdict;
  expect(headline).toMatch(/^No detectable difference/);
  expect(findings[0]).toMatch(/^[^[]*over seeds of \[−[\d.]+, \+[\d.]+\].*corrected interval is \[−[\d.]+, −/);
});

it('only warns of an own arm that starts apart, and holds one with its own patches to the bytes alone', () => {
  const results = { ...madeUpResults({ dense: [2], mine: [2] }), subject: 'mine', definitions: { mine: own('mine') } };
  results.runs[1].startBitsPerByte = 3.1;
  expect(summarize(results).verdict.cautions.join()).toMatch(/Upcycling changed the loss of mine/);
  results.runs[1].batchFingerprint = 'other patches';
  expect(summarize(results).verdict.outcome).toBeNull();
  results.definitions.mine.overrides = { meanPatchLength: 6 };
  expect(summarize(results).verdict.outcome).not.toBeNull();
  results.runs[1].cost.trainedBytes++;
  expect(summarize(results).verdict.outcome).toBeNull();
});
