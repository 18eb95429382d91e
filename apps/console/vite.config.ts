import react from '@vitejs/plugin-react';
import { defaultClientConditions, defineConfig } from 'vite';

export default defineConfig({
  // Warren may be served under any path, so assets find each other by relative addresses.
  base: './',
  plugins: [react()],
  resolve: { conditions: ['warren-source', ...defaultClientConditions] },
  // The api puts a new nonce in this one's place for each visit.
  html: { cspNonce: '__NONCE__' },
  build: { target: 'es2024', assetsInlineLimit: 0, reportCompressedSize: false, chunkSizeWarningLimit: 700 },
  logLevel: 'warn',
});
