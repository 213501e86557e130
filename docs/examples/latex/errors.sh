# Shows why latexmk has failed on the document $1: the error of LaTeX, BibTeX or Biber with its file
# and line, or else all that latexmk said.
awk "/^Here is how much|==> Fatal/ { exit } /^(Runaway|! |.+\.[a-z]+:[0-9]+: )/ { on = 1 } on" "build/$1.log" | grep . ||
  grep -hs -B1 -A2 -E -e '---line [0-9]+ of file|> ERROR' build/*.blg ||
  cat build/latexmk.out
exit 1
