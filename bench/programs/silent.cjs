// A program that never prompts.
process.stdout.write('done');
