import { FileCog, FileSpreadsheet, FileText, type LucideIcon, Printer } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ExportFormat } from '../../shared/contract/report.ts';
import { quoteAll } from '../../shared/text.ts';
import { api } from '../api/client.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/panels.tsx';

const EXPORTS: { format: ExportFormat; icon: LucideIcon; label: string; help: string }[] = [
  {
    format: 'html',
    icon: FileText,
    label: 'Report',
    help: 'One web page with the tables, plots, settings and methods',
  },
  { format: 'pdf', icon: Printer, label: 'PDF', help: 'The same report as a PDF' },
  { format: 'csv', icon: FileSpreadsheet, label: 'Table', help: 'The analysis’s table as a CSV file' },
  {
    format: 'json',
    icon: FileCog,
    label: 'Analysis file',
    help: 'A file from which “sumlik run” repeats the analysis',
  },
];

interface ExportProps {
  /** An analysis of any kind. */
  id: number;
  status?: { fit?: { stale: boolean } };
}

export function ExportButtons({ id, status }: ExportProps): ReactElement {
  const { run, busy, error } = useAction();
  const [saved, setSaved] = useState<string[]>([]);
  const save = (format: ExportFormat): Promise<void> =>
    run(async () => {
      setSaved([]);
      setSaved(await api('report.export', { id, format }));
    });
  // Only Electron prints; in a browser, the saved report is printed like any page.
  const offered = EXPORTS.filter(({ format }) => format !== 'pdf' || window.sumlik);
  return (
    <>
      <fieldset className="row exports" aria-label="Export">
        <span className="hint" aria-hidden>
          Export
        </span>
        {offered.map(({ format, icon, label, help }) => (
          <Button
            key={format}
            icon={icon}
            title={help}
            aria-label={`Export ${format === 'pdf' ? label : label.toLowerCase()}`}
            disabled={status?.fit?.stale && (format === 'html' || format === 'pdf')}
            onClick={() => busy || save(format)}
          >
            {label}
          </Button>
        ))}
      </fieldset>
      <Notice tone="error">{error}</Notice>
      <Notice tone="success">{saved.length > 0 && `Saved ${quoteAll(saved)}.`}</Notice>
    </>
  );
}
