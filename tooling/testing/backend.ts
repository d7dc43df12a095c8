import { useCpu } from '@entropy-moe/tensor';

/** The backend for tests that are not about backends. */
export async function useTestBackend(): Promise<void> {
  await useCpu();
}
