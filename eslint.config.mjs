import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LAYERS = [
  'support',
  'loader',
  'native',
  'history',
  'completion',
  'terminal',
  'engine',
  'display',
  'line',
  'editor',
  'node',
  'python',
  'cli',
];

/** Imports point up the list only. */
const layering = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`lib/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(\\.\\./)+(${LAYERS.slice(index + 1).join('|')})/` }] },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'build', 'prebuilds', '.cache'] },
  js.configs.recommended,
  layering,
  {
    languageOptions: { globals: globals.node },
    // Matching control characters is what a terminal program does.
    rules: { 'no-control-regex': 'off' },
  },
  {
    // A test's program runs in another process, after test/support/prelude.cjs.
    files: ['test/**'],
    languageOptions: {
      globals: { report: false, attempt: false, onPoke: false, makeEditor: false, echo: false },
    },
  },
  { files: ['test/**/*.{ts,mts,cts}'], extends: [typescript.configs.recommended] },
  {
    files: ['lib/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      // Only Node's modules, the addon's finder and the built files may be loaded late.
      '@typescript-eslint/no-require-imports': [
        'error',
        { allow: ['^node[:-]', '^\\./(bundle|load)\\.js$'] },
      ],
    },
  },
);
