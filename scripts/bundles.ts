import { rmSync } from 'node:fs';
import path from 'node:path';
import react from '@vitejs/plugin-react';
import { build, type InlineConfig } from 'vite';
import { ROOT } from './run.js';

export const DIST = path.join(ROOT, 'dist');

/** The notices that the bundled libraries ask to be passed on. */
const LICENCES = 'licences.md';

const base: InlineConfig = { configFile: false, logLevel: 'warn' };

/** Libraries are bundled in, so that an installed lkup has no dependencies and starts quickly. */
function forNode(input: Record<string, string>, format: 'es' | 'cjs'): InlineConfig {
  return {
    ...base,
    root: ROOT,
    // ssh2 reads it as it loads.
    define: format === 'es' ? { __dirname: 'import.meta.dirname' } : {},
    ssr: { noExternal: true, external: ['electron'] },
    build: {
      ssr: true,
      target: 'node20',
      outDir: DIST,
      emptyOutDir: false,
      // The preload bundles no library.
      license: format === 'es' && { fileName: LICENCES },
      rolldownOptions: {
        input,
        // All but the first are optional accelerators of ws and ssh2.
        external: ['electron', 'bufferutil', 'utf-8-validate', 'cpu-features', /\.node$/],
        output: {
          format,
          entryFileNames: format === 'es' ? '[name].js' : '[name].cjs',
          // Beside the entries, because code finds the renderer through import.meta.dirname.
          chunkFileNames: '[name]-[hash].js',
          postBanner: ({ name, isEntry }) => (isEntry && name === 'cli' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  };
}

const BUNDLES = {
  main: forNode({ cli: 'electron/cli/cli.ts', main: 'electron/main.ts' }, 'es'),
  // A sandboxed preload must be one CommonJS file.
  preload: forNode({ preload: 'electron/preload.ts' }, 'cjs'),
  renderer: {
    ...base,
    root: path.join(ROOT, 'renderer'),
    base: './',
    plugins: [react()],
    // Nothing is inlined: the content security policy allows no data: URLs.
    build: {
      outDir: path.join(DIST, 'renderer'),
      emptyOutDir: true,
      license: { fileName: LICENCES },
      assetsInlineLimit: 0,
      cssCodeSplit: false,
      chunkSizeWarningLimit: 1000,
    },
  } satisfies InlineConfig,
};

export async function buildAll(): Promise<void> {
  rmSync(DIST, { recursive: true, force: true });
  for (const config of Object.values(BUNDLES)) await build(config);
}
