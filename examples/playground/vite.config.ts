import { defineConfig } from 'vite';
import { manual, words } from './plugins.js';

/** Without these a page has no shared memory, and so one thread. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const pages = ['index.html', 'docs.html'];

export default defineConfig({
  // Relative addresses let the built page be served from any folder.
  base: './',
  plugins: [manual, words],
  server: { headers },
  preview: { headers },
  worker: { format: 'es' },
  // Unless the worker is scanned too, its libraries are found late and the page reloads in the middle of starting.
  optimizeDeps: { entries: [...pages, 'src/worker/main.ts'] },
  build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false, rollupOptions: { input: pages } },
});
