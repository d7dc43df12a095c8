// What `train` shows while it works: a bar that redraws itself on a terminal, and plain lines anywhere else.
import type { describeParameters } from '@entropy-moe/blt-model';
import type { TrainProgress } from '@entropy-moe/trainer/node';
import { withCommas } from './output.js';
import { StatusLine } from './status-line.js';

type Event<Type> = Extract<TrainProgress, { type: Type }>;

const BAR_CELLS = 20;
const UNTIMED_STEPS = 4;
const SHOWN_AT_EACH_END = 100;
const SHOWN_TURNS = 4;
/** Speed is averaged over about this many steps, and the loss over at most as many. */
const SMOOTHING = 50;
/** The loss of a short run falls fast, so no more than this share of the steps so far counts as recent. */
const RECENT_SHARE = 0.02;

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  const pair = (large: number, small: number, [a, b]: string): string =>
    `${large}${a}${String(small).padStart(2, '0')}${b}`;
  if (whole < 60) return `${whole}s`;
  if (whole < 3600) return pair(Math.floor(whole / 60), whole % 60, 'ms');
  return pair(Math.floor(whole / 3600), Math.floor(whole / 60) % 60, 'hm');
}

const counted = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Both ends of a long text, on one line. */
function shortened(text: string): string {
  const characters = [...text];
  const left = characters.length - 2 * SHOWN_AT_EACH_END;
  const [start, end] = [characters.slice(0, SHOWN_AT_EACH_END), characters.slice(-SHOWN_AT_EACH_END)];
  const shown =
    left > SHOWN_AT_EACH_END / 2 ? `${start.join('')} ... ${counted(left, 'character')} ... ${end.join('')}` : text;
  return shown.replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}

/** Of a long chat, its first turns and its last. */
function describeExample(turns: Event<'start'>['example']): string[] {
  if (!turns) return [];
  const lines = turns.map(
    ({ role, content, learnt }) => `  ${role.padEnd(9)} ${learnt ? '(learnt)' : '(given) '}  ${shortened(content)}`,
  );
  const left = lines.length - 2 * SHOWN_TURNS;
  if (left > 1) lines.splice(SHOWN_TURNS, left, `  ... ${counted(left, 'turn')} ...`);
  return ['one example, as the model sees it:', ...lines];
}

function describeStart(start: Event<'start'>, size: string): string[] {
  const { preset, settings, parameters, data, val, notes, processes, resumedAt, examples, seconds } = start;
  const { moe } = settings.model;
  const { steps, rows, rowLength, rowUnit, accumulation, precision } = settings.training;
  const texts = Object.entries({ data, 'held out': val }).flatMap(([name, facts]) => {
    if (!facts) return [];
    const parts = [`${counted(facts.bytes, 'byte')} in ${counted(facts.documents, examples ? 'example' : 'document')}`];
    if (facts.skipped > 0) parts.push(`skipped ${counted(facts.skipped, examples ? 'record' : 'empty document')}`);
    if (examples && !val) parts.push(`${withCommas(examples.heldOut)} held out at random`);
    return [`${name}: ${parts.join(', ')}`];
  });
  const kind = moe.router === 'dense' ? 'dense BLT' : `${moe.router} router, top ${moe.topK} of ${moe.experts} experts`;
  const megabytes = (Float32Array.BYTES_PER_ELEMENT * parameters.all) / 1e6;
  const allRows = rows * accumulation * processes;
  const batch = examples
    ? `whole examples of about ${withCommas(allRows * rowLength)} ${rowUnit} in all`
    : `${counted(allRows, 'row')} of ${withCommas(rowLength)} ${rowUnit}`;
  const length =
    seconds === undefined ? counted(steps, 'step') : `${duration(seconds)} or ${counted(steps, 'step')} at most`;
  const lines = [
    ...texts,
    ...notes,
    ...describeExample(start.example),
    `model: ${kind}, ${megabytes.toLocaleString('en-US', { maximumFractionDigits: 1 })} MB`,
    `size: ${size}`,
    `plan: preset ${preset}, ${length}, each ${batch}, in ${precision}${processes > 1 ? `, on ${processes} ranks` : ''}`,
  ];
  if (!resumedAt) return lines;
  return [
    ...lines,
    `resuming after step ${resumedAt.step}${resumedAt.phase === 'entropy' ? ' of the entropy model' : ''}`,
  ];
}

/** Running means over the steps of one phase. */
class RunningMeans {
  bytes = 0;
  seconds = 0;
  validation?: number;
  private count = 0;
  private readonly losses: number[] = [];

  constructor(readonly phase: string) {}

  get loss(): number {
    return this.losses.reduce((sum, loss) => sum + loss) / this.losses.length;
  }

  add({ step, loss, validBytes, seconds, validationBitsPerByte }: Event<'step'>): void {
    const weight = 1 / Math.min(++this.count, SMOOTHING);
    if (this.losses.push(loss) > Math.min(SMOOTHING, Math.ceil(RECENT_SHARE * step))) this.losses.shift();
    this.bytes += weight * (validBytes - this.bytes);
    this.seconds += weight * (seconds - this.seconds);
    this.validation = validationBitsPerByte ?? this.validation;
  }
}

export class ProgressDisplay extends StatusLine {
  private examplesPerStep?: number;
  private means?: RunningMeans;
  private timed = false;
  private hasThreshold = true;
  private readonly warned = new Set<string>();

  /** The model package is loaded only by a command that needs it, so it hands in its account of a model's size. */
  constructor(private readonly describeSize: typeof describeParameters) {
    super();
  }

  show(progress: TrainProgress): void {
    switch (progress.type) {
      case 'waiting':
        this.line(`another machine has locked this folder; watching it for up to ${progress.seconds} s`);
        break;
      case 'reading':
        this.status(() => `reading: ${withCommas(progress.bytes / 1e6)} MB`);
        break;
      case 'racing':
        this.status(() => `trying the ${progress.template} template: step ${progress.step}/${progress.steps}`);
        break;
      case 'start':
        for (const text of describeStart(progress, this.describeSize(progress.parameters))) this.line(text);
        this.warn(progress.warnings);
        this.examplesPerStep = progress.examplesPerStep;
        this.timed = Boolean(progress.seconds);
        this.hasThreshold = !['stride', 'space'].includes(progress.settings.model.patching.rule);
        break;
      case 'step':
        this.step(progress);
        break;
      case 'calibrated':
        this.line(
          `patches: ${progress.meanPatchLength.toFixed(2)} bytes on average${this.hasThreshold ? `, threshold ${progress.threshold.toFixed(3)} nats` : ''}`,
        );
        break;
      case 'evaluating':
        this.status(() => `scoring the held-out text: ${counted(progress.bytes, 'byte')}`);
        break;
    }
  }

  /** Prints the warnings that have not been printed yet. */
  warn(warnings: string[]): void {
    for (const warning of warnings.filter((text) => !this.warned.has(text))) {
      this.warned.add(warning);
      this.line(`warning: ${warning}`);
    }
  }

  /** Forgets the running means, before another run. */
  reset(): void {
    this.means = undefined;
  }

  private step(progress: Event<'step'>): void {
    const { phase, step, steps } = progress;
    const first = this.means?.phase !== phase;
    const means = this.means?.phase === phase ? this.means : new RunningMeans(phase);
    this.means = means;
    means.add(progress);
    const describe = (): string => {
      const head = `${phase === 'main' ? 'step' : 'entropy model'} ${String(step).padStart(String(steps).length)}/${steps}`;
      const examples = phase === 'main' ? this.examplesPerStep : undefined;
      const speed = (examples ?? means.bytes) / means.seconds;
      const figures = [
        `loss ${means.loss.toFixed(3)}`,
        `${speed < 10 ? speed.toFixed(1) : withCommas(speed)} ${examples ? 'examples' : 'bytes'}/s`,
      ];
      // Under a time limit, the number of steps means nothing until a few have been timed.
      if (step < steps && !(this.timed && step <= UNTIMED_STEPS))
        figures.push(`${duration((steps - step) * means.seconds)} left`);
      if (means.validation !== undefined) figures.push(`val ${means.validation.toFixed(3)} bpb`);
      const text = figures.join('  ');
      const cells = this.terminal ? Math.min(BAR_CELLS, this.columns() - head.length - text.length - 3) : 0;
      const filled = Math.floor((cells * step) / steps);
      return cells < 4 ? `${head}  ${text}` : `${head} ${'█'.repeat(filled)}${'░'.repeat(cells - filled)} ${text}`;
    };
    if (step === steps || (first && !this.terminal)) this.line(describe());
    else this.status(describe);
  }
}
