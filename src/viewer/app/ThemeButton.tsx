const STORAGE_KEY = 'jest-debrief-theme';

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // Sandboxed pages have no storage; the choice then lasts until the page is closed.
  }
}

export function restoreTheme(): void {
  withStorage(storage => {
    document.documentElement.dataset.theme = storage.getItem(STORAGE_KEY) ?? 'system';
  });
}

function switchTheme(): void {
  const {dataset} = document.documentElement;
  const isDark =
    dataset.theme === 'dark' ||
    (dataset.theme !== 'light' && matchMedia('(prefers-color-scheme: dark)').matches);
  const theme = isDark ? 'light' : 'dark';
  dataset.theme = theme;
  withStorage(storage => storage.setItem(STORAGE_KEY, theme));
}

export function ThemeButton() {
  return (
    <button
      type="button"
      class="theme"
      aria-label="Switch between light and dark"
      title="Light or dark"
      onClick={switchTheme}
    >
      <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
        <circle cx="8" cy="8" r="6.5" fill="none" stroke="currentColor" stroke-width="1.5" />
        <path d="M8 1.5a6.5 6.5 0 0 1 0 13z" fill="currentColor" />
      </svg>
    </button>
  );
}
