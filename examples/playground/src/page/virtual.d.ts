// The modules that plugins.ts makes.
declare module 'virtual:words' {
  const pairs: [word: string, sounds: string][];
  export default pairs;
}

declare module 'virtual:manual' {
  /** By path in the repository: the text of a page or source file, or the address of a picture or report. */
  export const files: Record<string, () => Promise<{ default: string }>>;
  /** The pages that the README lists. */
  export const contents: { path: string; title: string }[];
}
