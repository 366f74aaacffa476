#pragma once

// Gives the libedit that holds `inside` quicker stand-ins for functions that it calls wastefully.
void InstallShortcuts(const void* inside);
