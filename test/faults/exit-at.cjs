require('./stages.cjs')(process.argv[2], {}, (editor) => {
  process.exit(editor.backend === process.env.EXPECTED_BACKEND ? 7 : 1);
});
