import { FuseV1Options, FuseVersion } from '@electron/fuses';

/** The first Electron with this fuse. Setting a fuse that is not there is an error. */
const FILE_FUSE_SINCE = 29;

/**
 * Takes from `file:` pages, of which the app has none, the privileges that Electron gives them.
 * @param {import('electron-builder').AfterPackContext} context
 */
export default async function afterPack(context) {
  if (Number.parseInt(context.packager.info.framework.version, 10) < FILE_FUSE_SINCE) return;
  await context.packager.addElectronFuses(context, {
    version: FuseVersion.V1,
    [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
  });
}
