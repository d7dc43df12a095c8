import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let the built page be served from any folder.
  base: './',
  worker: { format: 'es' },
  // Unless the worker is scanned too, its libraries are found late and the page reloads in the middle of starting.
  optimizeDeps: { entries: ['index.html', 'src/worker/main.ts'] },
  build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false },
});
