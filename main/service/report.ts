import { basename } from 'node:path';
import type { reportRequests } from '../../shared/contract/report.ts';
import { InputError } from '../../shared/errors.ts';
import { analysisName, writeExport } from '../report/exports.ts';
import { canProfile, runProfiles, storedProfiles } from '../report/profiles.ts';
import { saveStyling, stylingOf } from '../report/styling.ts';
import { Study } from '../workflow/likelihood/study.ts';
import type { Handlers } from './session.ts';

export const reportHandlers: Handlers<typeof reportRequests> = {
  'report.profiles': ({ id }, { project }) => {
    const study = new Study(project, id);
    const profiles = storedProfiles(study);
    return { possible: profiles !== undefined || canProfile(study), profiles };
  },
  'report.computeProfiles': ({ id }, session) =>
    session.run({ analysisId: id, label: 'Computing profiles' }, (job) => runProfiles(job, id, 'single')),
  'report.styling': ({ id }, { project }) => stylingOf(project, id),
  'report.setStyling': ({ id, styling }, { project }) => saveStyling(project, id, styling),
  'report.export': async ({ id, format }, session) => {
    const { printPdf } = session.host;
    if (format === 'pdf' && !printPdf)
      throw new InputError('For a PDF, export the report and print it from a browser.');
    const path = await session.files.askWhereToSave(`${analysisName(session.project, id)}.${format}`, 'Export');
    if (!path) return [];
    const written = await session.run({ label: 'Exporting' }, (job) => writeExport(job, id, path, printPdf));
    return written.map((file) => basename(file));
  },
};
