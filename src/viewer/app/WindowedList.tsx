import type {ComponentChildren} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';

const OVERSCAN_ROWS = 10;

interface Props {
  label: string;
  count: number;
  rowHeightPx: number;
  /** Each row must pass `tabIndex` to one control. The list is a single tab stop, and arrow keys move within it. */
  renderRow: (index: number, tabIndex: number) => ComponentChildren;
  /** Identifies what the list shows. The scroll position is remembered for each key. */
  contentKey: string;
  /** The row that is scrolled into view whenever `revealKey` changes. A negative index means no row. */
  reveal?: number;
  revealKey?: string;
  /** The list takes the focus when it appears. */
  autoFocus?: boolean;
  /** A row that stays above the others, and scrolls sideways with them. */
  header?: ComponentChildren;
}

interface ListPosition {
  scrollTop: number;
  /** The row that has the focus, or had it last. */
  activeRow: number;
}

const positionByContentKey = new Map<string, ListPosition>();

/** Renders only the rows that are in view, so that its cost does not depend on their number. */
export function WindowedList({
  label,
  count,
  rowHeightPx,
  renderRow,
  contentKey,
  reveal = -1,
  revealKey,
  autoFocus = false,
  header,
}: Props) {
  const container = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(autoFocus);
  const [height, setHeight] = useState(innerHeight);
  const [, redraw] = useState({});
  const position = positionByContentKey.get(contentKey) ?? {scrollTop: 0, activeRow: 0};
  positionByContentKey.set(contentKey, position);
  const {scrollTop, activeRow} = position;
  const update = (change: Partial<ListPosition>): void => {
    Object.assign(position, change);
    redraw({});
  };

  /** Makes a row the active one. If it is out of view, it is scrolled to the nearest edge or to the centre. */
  const moveTo = (index: number, align: 'nearest' | 'centre'): void => {
    const element = container.current;
    if (!element) return;
    // These are the scroll positions that put the row at the top and at the bottom of the list.
    const atTop = index * rowHeightPx;
    const atBottom = atTop + (header ? 2 : 1) * rowHeightPx - (element.clientHeight || height);
    const nearest = Math.min(atTop, Math.max(atBottom, position.scrollTop));
    const centred = Math.max(0, (atTop + atBottom) / 2);
    const isInView = nearest === position.scrollTop;
    wantsFocus.current ||= element.contains(document.activeElement);
    update({activeRow: index, scrollTop: align === 'centre' && !isInView ? centred : nearest});
    element.scrollTop = position.scrollTop;
    // The browser may have clamped or rounded the value. A hidden list always reports 0.
    if (element.clientHeight > 0) position.scrollTop = element.scrollTop;
  };

  useLayoutEffect(() => {
    const element = container.current;
    if (!element) return undefined;
    // A narrow screen hides the list while it shows details, and the list loses its scroll position.
    const restore = (): void => {
      if (element.clientHeight === 0) return;
      element.scrollTop = position.scrollTop;
      update({scrollTop: element.scrollTop});
      setHeight(element.clientHeight);
    };
    restore();
    const observer = new ResizeObserver(restore);
    observer.observe(element);
    return () => observer.disconnect();
  }, [position]);
  useLayoutEffect(() => {
    if (reveal >= 0) moveTo(reveal, 'centre');
  }, [position, revealKey]);
  useLayoutEffect(() => {
    if (!wantsFocus.current) return;
    const control = container.current?.querySelector<HTMLElement>(
      `[data-row="${position.activeRow}"] [tabindex]`,
    );
    if (!control) return;
    control.focus({preventScroll: true});
    wantsFocus.current = false;
  });
  const onScroll = (): void => {
    if (container.current?.clientHeight) update({scrollTop: container.current.scrollTop});
  };

  const clampRow = (index: number): number => Math.max(0, Math.min(count - 1, index));
  const onKeyDown = (event: KeyboardEvent): void => {
    const rowsPerPage = Math.floor(height / rowHeightPx) - 1;
    const stepByKey: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: rowsPerPage,
      PageUp: -rowsPerPage,
      Home: -count,
      End: count,
    };
    const step = stepByKey[event.key];
    const rowElement = (event.target as HTMLElement).closest<HTMLElement>('[data-row]');
    if (step === undefined || !rowElement) return;
    event.preventDefault();
    moveTo(clampRow(Number(rowElement.dataset.row) + step), 'nearest');
  };

  const firstInView = clampRow(Math.ceil(scrollTop / rowHeightPx));
  const first = Math.max(0, firstInView - OVERSCAN_ROWS);
  const end = Math.min(count, firstInView + Math.ceil(height / rowHeightPx) + OVERSCAN_ROWS);
  const tabStop = activeRow >= first && activeRow < end ? activeRow : firstInView;
  return (
    <div
      class="window"
      ref={container}
      style={{'--row': `${rowHeightPx}px`}}
      onScroll={onScroll}
      onKeyDown={onKeyDown}
    >
      {header}
      <div
        role="list"
        aria-label={label}
        style={{height: `${count * rowHeightPx}px`, paddingTop: `${first * rowHeightPx}px`}}
      >
        {Array.from({length: end - first}, (_, i) => first + i).map(index => (
          <div
            role="listitem"
            key={index}
            data-row={index}
            aria-posinset={index + 1}
            aria-setsize={count}
            onFocusIn={() => update({activeRow: index})}
          >
            {renderRow(index, index === tabStop ? 0 : -1)}
          </div>
        ))}
      </div>
    </div>
  );
}
