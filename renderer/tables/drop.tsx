import { type ReactElement, useEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import type { FileHandle } from '../../shared/contract/files.ts';
import { handleForDropped, showFailure } from '../api/client.ts';
import { Observable, useObservable } from '../api/observable.ts';

/** Files may be dropped anywhere on the window. They go to an open import, else to the step in view, else to the project. */
const PRECEDENCE = ['dialog', 'step', 'project'] as const;

interface Claim {
  level: (typeof PRECEDENCE)[number];
  take(files: FileHandle[]): void;
}

const claims = new Set<Claim>();
const hovered = new Observable<Claim | undefined>(undefined);

function claimant(event: DragEvent): Claim | undefined {
  if (!event.dataTransfer?.types.includes('Files')) return undefined;
  event.preventDefault();
  return PRECEDENCE.flatMap((level) => [...claims].filter((claim) => claim.level === level))[0];
}

window.addEventListener('dragover', (event) => hovered.set(claimant(event)));
window.addEventListener('dragleave', (event) => event.relatedTarget === null && hovered.set(undefined));
window.addEventListener('drop', (event) => {
  const claim = claimant(event);
  hovered.set(undefined);
  if (claim) Promise.all([...event.dataTransfer!.files].map(handleForDropped)).then(claim.take, showFailure);
});

interface DropTargetProps {
  level: Claim['level'];
  /** What dropping will do. */
  invitation: string;
  onDrop(files: FileHandle[]): void;
}

export function DropTarget({ level, invitation, onDrop }: DropTargetProps): ReactElement | null {
  const latest = useRef(onDrop);
  latest.current = onDrop;
  const { current: claim } = useRef<Claim>({ level, take: (files) => latest.current(files) });
  useEffect(() => {
    claims.add(claim);
    return () => void claims.delete(claim);
  }, [claim]);
  const isHovered = useObservable(hovered) === claim;
  return isHovered ? createPortal(<div className="drop-veil">{invitation}</div>, document.body) : null;
}
