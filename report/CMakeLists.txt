# Graphviz, gnuplot and rsvg-convert are run as programs, so a command that draws nothing never loads them.
sensim_layer(report sensim_studies)
