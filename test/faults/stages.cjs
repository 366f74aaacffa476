// Brings an editor to a stage of its life, or inside one of its callbacks, and acts there once.
const { LineEditor } = require('readline-native/editor');

const KEYS = {
  search: '\\C-ro',
  question: '\\t',
  pendingCompleter: '\\t',
  continuationPrompt: '\\r',
  isComplete: '\\r',
  completer: '\\t',
  bound: '\\C-t',
  bell: '\\C-a\\C-b',
  onEndOfInput: '\\C-u\\C-d',
};
const BETWEEN_KEYS = ['during', 'search', 'question', 'pendingCompleter'];

/** Gives the editor once `act` has run. */
module.exports = function reach(stage, streams, act) {
  return new Promise((resolve) => {
    let acted = false;
    const at = (name, result) => {
      if (name === stage && !acted) {
        acted = true;
        act(editor);
        resolve(editor);
      }
      return result;
    };
    const editor = new LineEditor({
      ...streams,
      completer: () =>
        at('completer', stage === 'pendingCompleter' ? new Promise(() => {}) : ['aa', 'ab']),
      completion: { style: 'list', askAbove: 1 },
      isComplete: () => at('isComplete', false),
      highlight: (text) => at('highlight', text),
      hint: () => at('hint', 'hint'),
      continuationPrompt: () => at('continuationPrompt', '| '),
      rightPrompt: () => at('rightPrompt', 'right'),
      display: { bell: () => at('bell'), title: 'title' },
      heartbeat: { interval: 1, callback: () => at('heartbeat') },
      onEndOfInput: () => at('onEndOfInput'),
    });
    editor.history.add('old');
    editor.bind('\\C-t', () => at('bound'));
    if (stage === 'closed') editor.close();
    if (stage === 'before' || stage === 'closed') return at(stage);
    // An error of the read itself is a finding: left unhandled, it ends the process.
    editor
      .read(() => at('prompt', '> '), { initial: 'a' })
      .catch((error) => {
        if (error.code !== 'ERR_BUSY' || stage !== 'onEndOfInput') throw error;
      });
    if (KEYS[stage]) editor.keys.press(KEYS[stage]);
    if (BETWEEN_KEYS.includes(stage)) at(stage);
  });
};
