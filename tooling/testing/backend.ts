import { useNative } from '@entropy-moe/backend-native';

/** The backend for tests that are not about backends. */
export async function useTestBackend(): Promise<void> {
  await useNative();
}
