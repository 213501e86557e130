= Editing <editing>

Change this sentence and save it, and the PDF follows.
Misspell a function, and the error shows over the page with its file and line.
A file that you bring in with `include` or `image` is followed from then on.
