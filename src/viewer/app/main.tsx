import {render} from 'preact';
import {App} from './App';
import {loadRun} from './data/loadRun';
import {restoreTheme} from './ThemeButton';

async function start(): Promise<void> {
  // Where a Content Security Policy blocks the styles, the static report reads better than the application would.
  if (document.styleSheets.length === 0) return;
  restoreTheme();
  const run = await loadRun();
  const root = document.createElement('div');
  root.id = 'app';
  document.getElementById('static')?.replaceWith(root);
  render(<App run={run} />, root);
}

start().catch((error: unknown) => {
  // Removing the `scripted` class shows the static report again.
  document.documentElement.className = '';
  console.error('The interactive report could not start.', error);
});
