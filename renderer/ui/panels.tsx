import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { createContext, type ReactElement, type ReactNode, useState } from 'react';

export function Card({
  title,
  hint,
  actions,
  children,
}: {
  title: string;
  hint?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  return (
    <section className="card">
      <header>
        <div>
          <h3>{title}</h3>
          {hint && <p className="hint">{hint}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

const NOTICE_ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

export type Tone = keyof typeof NOTICE_ICONS;

/** Shows nothing when it has nothing to say, so an error that may be absent can be passed as it is. */
export function Notice({
  tone,
  action,
  children,
}: {
  tone: Tone;
  action?: ReactNode;
  children?: ReactNode;
}): ReactElement | null {
  const Icon = NOTICE_ICONS[tone];
  if (!children) return null;
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon size={17} aria-hidden />
      <div>{children}</div>
      {action}
    </div>
  );
}

/** Folded away until asked for; its contents are not made before that. */
export function Disclosure({
  title = 'Expert options',
  children,
}: {
  title?: string;
  children: ReactNode;
}): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <details className="disclosure" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && <div className="stack">{children}</div>}
    </details>
  );
}

export function Empty({ action, children }: { action?: ReactNode; children: ReactNode }): ReactElement {
  return (
    <div className="empty">
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Facts({ facts }: { facts: [name: string, value: ReactNode][] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Whether the analysis is running, and so cannot be edited. */
export const LockedContext = createContext(false);

/** Wraps controls that edit the analysis or start work: they are disabled while it runs. */
export function Editable({ children }: { children: ReactNode }): ReactElement {
  return (
    <LockedContext.Consumer>
      {(locked) => (
        <fieldset className="stack" disabled={locked}>
          {children}
        </fieldset>
      )}
    </LockedContext.Consumer>
  );
}
