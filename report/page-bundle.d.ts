// scripts/build-page.js makes page-bundle.js from page/.

export const SCRIPT: string;
export const STYLE: string;
