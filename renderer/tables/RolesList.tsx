import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useRef } from 'react';
import type { Assignment, Role } from '../../shared/tables/roles.ts';
import { Select, TextField } from '../ui/fields.tsx';
import { headingOf } from './DataGrid.tsx';

const ROW_HEIGHT = 36;
const HEADINGS = ['Column', 'Role', 'Lower bound', 'Upper bound', 'Scale'];
const ROLES: [Role, string][] = [
  ['parameter', 'Parameter'],
  ['statistic', 'Statistic'],
  ['ignore', 'Ignore'],
];

interface RolesListProps {
  assignments: Assignment[];
  remarkAt(position: number): string;
  /** Absent when the model decides the roles. */
  onChange?(position: number, change: Partial<Assignment>): void;
}

function Controls({
  assignment: { name, role, scale, ...bounds },
  onChange,
}: {
  assignment: Assignment;
  onChange(change: Partial<Assignment>): void;
}): ReactElement {
  return (
    <>
      <Select
        hideLabel
        label={`Role of ${headingOf(name)}`}
        value={role}
        options={ROLES}
        onChange={(role) => onChange({ role })}
      />
      {role === 'parameter' && (
        <>
          <TextField
            hideLabel
            label={`Lower bound of ${name}`}
            value={bounds.lower}
            onChange={(lower) => onChange({ lower })}
          />
          <TextField
            hideLabel
            label={`Upper bound of ${name}`}
            value={bounds.upper}
            onChange={(upper) => onChange({ upper })}
          />
          <Select
            hideLabel
            label={`Scale of ${name}`}
            value={scale}
            options={[
              ['linear', 'Linear'],
              ['log', 'Log'],
            ]}
            onChange={(scale) => onChange({ scale })}
          />
        </>
      )}
    </>
  );
}

/** A row for each column of a reference table. */
export function RolesList({ assignments, remarkAt, onChange }: RolesListProps): ReactElement {
  const scroller = useRef<HTMLElement>(null);
  const down = useVirtualizer({
    count: assignments.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const inView = down.getVirtualItems();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section ref={scroller} className="roles" aria-label="Roles of the columns" tabIndex={0}>
      <div className="roles-row headings" aria-hidden>
        {HEADINGS.map((heading) => (
          <span key={heading}>{heading}</span>
        ))}
      </div>
      <div style={{ height: down.getTotalSize(), paddingTop: inView[0]?.start }}>
        {inView.map(({ index }) => {
          const assignment = assignments[index]!;
          const { name, role, lower, upper, scale } = assignment;
          return (
            <div key={index} className="roles-row">
              <span title={name}>{headingOf(name)}</span>
              {onChange ? (
                <Controls assignment={assignment} onChange={(change) => onChange(index, change)} />
              ) : (
                <>
                  <span>{role === 'ignore' ? 'Not used' : ROLES.find(([each]) => each === role)![1]}</span>
                  {role === 'parameter' && (
                    <>
                      <span>{lower}</span>
                      <span>{upper}</span>
                      <span>{scale === 'log' ? 'Log' : 'Linear'}</span>
                    </>
                  )}
                </>
              )}
              <span className="remark hint" title={remarkAt(index)}>
                {remarkAt(index)}
              </span>
            </div>
          );
        })}
      </div>
    </section>
  );
}
