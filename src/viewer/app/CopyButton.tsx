import {useEffect, useState} from 'preact/hooks';

const CONFIRMATION_MS = 1500;

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // The Clipboard API is missing on pages served over plain HTTP, as CI artifacts often are.
    const onCopy = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', onCopy);
    const copied = document.execCommand('copy');
    document.removeEventListener('copy', onCopy);
    return copied;
  }
}

export function CopyButton({label, text}: {label: string; text: () => string}) {
  const [confirmation, setConfirmation] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setConfirmation(undefined), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [confirmation]);
  const onClick = (): void => {
    void copy(text()).then(copied => setConfirmation(copied ? 'Copied' : 'Could not copy'));
  };
  return (
    <button type="button" class="button" aria-live="polite" onClick={onClick}>
      {confirmation ?? label}
    </button>
  );
}
