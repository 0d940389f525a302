# shellcheck shell=bash
# counts: keeps the parameter, rate and counts of a simulation's CSV, which must repeat exactly, and drops the timings.
counts() { cut -d, -f1-7; }
