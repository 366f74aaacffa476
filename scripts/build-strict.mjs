// Compiles the addon with every warning an error.
import { compile, installPackages, stage } from './support/project.mjs';

installPackages();
compile('Building the addon with -Werror', stage('strict'), 'strict=1');
