import { Plus, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { indices } from '../../shared/matrix.ts';
import { Button, IconButton } from './Button.tsx';

interface RowsEditorProps<Row> {
  /** What one row is, such as `parameter`. */
  noun: string;
  /** Headings, with their widths in a CSS grid. */
  columns: [heading: string, width: string][];
  rows: Row[];
  blank: NoInfer<Row>;
  onChange(rows: Row[]): void;
  cells(row: Row, replace: (row: Row) => void, position: number): ReactNode;
  /** What is wrong with a row, shown under it. */
  fault?(position: number): string | undefined;
}

/** A list that the user edits row by row. */
export function RowsEditor<Row>({
  noun,
  columns,
  rows,
  blank,
  onChange,
  cells,
  fault,
}: RowsEditorProps<Row>): ReactElement {
  const style = { gridTemplateColumns: `${columns.map(([, width]) => `minmax(0, ${width})`).join(' ')} auto` };
  return (
    <div className="rows-editor">
      {rows.length > 0 && (
        <div className="rows-grid" style={style}>
          {[...columns.map(([heading]) => heading), ' '].map((heading) => (
            <span key={heading} className="rows-heading" aria-hidden>
              {heading}
            </span>
          ))}
          {indices(rows.length).map((position) => (
            <div key={position} className="rows-row">
              {cells(rows[position]!, (row) => onChange(rows.with(position, row)), position)}
              <IconButton
                icon={X}
                label={`Remove ${noun} ${position + 1}`}
                onClick={() => onChange(rows.toSpliced(position, 1))}
              />
              {fault?.(position) && (
                <p className="field-error" role="alert">
                  {fault(position)}
                </p>
              )}
            </div>
          ))}
        </div>
      )}
      <Button variant="quiet" icon={Plus} onClick={() => onChange([...rows, blank])}>
        Add {noun}
      </Button>
    </div>
  );
}
