import { mixedReport } from '../../shared/mixed/report.ts';
import { likelihoodReport } from '../../shared/report/likelihood.ts';
import type { Section } from '../../shared/report/report.ts';
import type { ReportSource, ReportTasks } from '../../shared/tasks/report.ts';
import { reportPage } from '../report/page.ts';
import { serve } from '../serve.ts';

function sectionsOf(source: ReportSource): Section[] {
  switch (source.kind) {
    case 'summary-likelihood':
      return likelihoodReport(source.data);
    case 'mixed-model':
      return mixedReport(source.data);
  }
}

export default serve<ReportTasks>({
  write: ({ source, heading, styling }) => reportPage(heading, sectionsOf(source), styling),
});
