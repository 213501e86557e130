#ifndef WORDS_H
#define WORDS_H

/* How many runs of characters other than white space a text has. */
int count_words(const char *text);

#endif
