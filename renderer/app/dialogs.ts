import { attempt } from '../ui/toasts.tsx';

// The editors and dialogs, each loaded when it is first opened.

/**
 * If the code cannot be loaded, that is shown, and the dialog counts as dismissed.
 * So does a second press while it loads, unless each call is about something else.
 */
export function onDemand<Inputs extends unknown[], Result>(
  load: () => Promise<(...inputs: Inputs) => Result>,
  { takesEachCall = false } = {},
): (...inputs: Inputs) => Promise<Awaited<Result> | undefined> {
  let open: ((...inputs: Inputs) => Result) | undefined;
  let isLoading = false;
  return async (...inputs): Promise<Awaited<Result> | undefined> => {
    if (!open && (!isLoading || takesEachCall)) {
      isLoading = true;
      await attempt(async () => {
        open = await load();
      });
      isLoading = false;
    }
    return await open?.(...inputs);
  };
}

export const askForPassword = onDemand(async () => (await import('../accounts/password-dialog.tsx')).askForPassword);
export const askToVerify = onDemand(async () => (await import('../accounts/verify-dialog.tsx')).askToVerify);
export const askForBulkEdit = onDemand(async () => (await import('../changes/bulk-edit-dialog.tsx')).askForBulkEdit);
export const askToDelete = onDemand(async () => (await import('../changes/delete-dialog.tsx')).askToDelete);
export const askForNewEntry = onDemand(async () => (await import('../changes/new-entry-dialog.tsx')).askForNewEntry);
export const askToRename = onDemand(async () => (await import('../changes/rename-dialog.tsx')).askToRename);
export const reviewChanges = onDemand(async () => (await import('../changes/review-dialog.tsx')).reviewChanges);
export const askToTransfer = onDemand(async () => (await import('../changes/transfer-dialog.tsx')).askToTransfer);
export const askToCompare = onDemand(async () => (await import('../compare/compare-dialog.tsx')).askToCompare);
export const editProfile = onDemand(async () => (await import('../connections/profile-dialog.tsx')).editProfile);
export const askForTrust = onDemand(async () => (await import('../connections/trust-dialog.tsx')).askForTrust, {
  takesEachCall: true,
});
export const askToRestore = onDemand(async () => (await import('../deleted-objects/restore-dialog.tsx')).askToRestore);
export const askForAttribute = onDemand(
  async () => (await import('../entry/add-attribute-dialog.tsx')).askForAttribute,
);
export const askForClass = onDemand(async () => (await import('../entry/add-class-dialog.tsx')).askForClass);
export const askToCompareValue = onDemand(
  async () => (await import('../entry/compare-value-dialog.tsx')).askToCompareValue,
);
export const askForAllValues = onDemand(
  async () => (await import('../entry/replace-values-dialog.tsx')).askForAllValues,
);
export const askToImport = onDemand(async () => (await import('../files/import-dialog.tsx')).askToImport);
export const askForMembership = onDemand(
  async () => (await import('../groups/membership-dialog.tsx')).askForMembership,
);
export const changeMembership = onDemand(
  async () => (await import('../groups/membership-dialog.tsx')).changeMembership,
  { takesEachCall: true },
);
export const showNesting = onDemand(async () => (await import('../groups/nesting-dialog.tsx')).showNesting);
export const showReferrers = onDemand(async () => (await import('../groups/referrers-dialog.tsx')).showReferrers);
export const chooseColumns = onDemand(async () => (await import('../search/columns-dialog.tsx')).chooseColumns);
export const showCertificate = onDemand(async () => (await import('../values/certificate-dialog.tsx')).showCertificate);
export const askForTypedEntry = onDemand(
  async () => (await import('../entry-types/typed-entry-dialog.tsx')).askForTypedEntry,
);
export const askToImportTypes = onDemand(
  async () => (await import('../entry-types/import-types-dialog.tsx')).askToImportTypes,
);
export const makeTypeFromClasses = onDemand(
  async () => (await import('../entry-types/type-editor.tsx')).makeTypeFromClasses,
);
export const makeTypeFromEntry = onDemand(
  async () => (await import('../entry-types/type-editor.tsx')).makeTypeFromEntry,
);
export const showShortcuts = onDemand(async () => (await import('../palette/shortcut-sheet.tsx')).showShortcuts);
