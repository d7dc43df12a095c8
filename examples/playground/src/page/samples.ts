// Small tasks to try. Each becomes a file, and is read as a user's would be.
import { Random } from '@entropy-moe/core';

type Rows = [prompt: string, completion: string][];

/** The browser's own names of the countries, from the Unicode CLDR. */
function languages(): Rows {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const spoken = { de: 'German', fi: 'Finnish', it: 'Italian', pl: 'Polish', tr: 'Turkish' };
  const tables = Object.entries(spoken).map(([locale, language]) => {
    const names = new Intl.DisplayNames(locale, { type: 'region', fallback: 'none' });
    return { language, names: new Set(codes.flatMap((code) => names.of(code) ?? [])) };
  });
  const isTelling = (name: string): boolean => tables.filter(({ names }) => names.has(name)).length === 1;
  return tables.flatMap(({ language, names }) => [...names].filter(isTelling).map((name): Rows[0] => [name, language]));
}

function dates(): Rows {
  const random = new Random('dates');
  const formats = ['en-GB', 'en-US'].flatMap((locale) =>
    (['full', 'long', 'medium'] as const).map(
      (dateStyle) => new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' }),
    ),
  );
  return Array.from({ length: 2000 }, (_, n) => {
    const date = new Date(Date.UTC(1950, 0, 1 + Math.floor(80 * 365 * random.uniform())));
    return [formats[n % formats.length].format(date), date.toISOString().slice(0, 10)];
  });
}

export const SAMPLES: Record<string, { title: string; rows(): Rows | Promise<Rows> }> = {
  languages: { title: "Tell the language of a country's name", rows: languages },
  dates: { title: 'Rewrite dates as 2024-03-05', rows: dates },
  sounds: { title: 'Pronounce words (CMU dictionary)', rows: async () => (await import('virtual:words')).default },
};

export async function sampleFile(name: string): Promise<File> {
  const lines = (await SAMPLES[name].rows()).map(
    ([prompt, completion]) => `${JSON.stringify({ prompt, completion })}\n`,
  );
  return new File(lines, `${name}.jsonl`);
}
