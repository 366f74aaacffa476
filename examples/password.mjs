// A login prompt. The password reaches neither the screen nor history nor the kill ring.
import { LineEditor } from 'readline-native/editor';

const editor = new LineEditor();
try {
  const user = await editor.read('User: ', {
    initial: process.env.USER ?? 'guest',
    selected: true,
  });
  const password = user === null ? null : await editor.read('Password: ', { mask: true });
  if (password !== null) console.log(`${user} gave a password of ${password.length} characters.`);
} catch (error) {
  if (error.code !== 'ERR_INTERRUPTED') throw error;
  process.exitCode = 130;
} finally {
  editor.close();
}
