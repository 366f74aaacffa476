// Packs the checkout, and checks the package from outside it as its users would meet it.
import './package-checks/contents.mjs';
import './package-checks/types.mjs';
import './package-checks/installs.mjs';
import './package-checks/copies.mjs';
import './package-checks/bundles.mjs';
import './package-checks/runtimes.mjs';
import './package-checks/everywhere.mjs';
