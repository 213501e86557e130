#include "words.h"

#include <ctype.h>

int count_words(const char *text) {
  int count = 0;
  for (int within = 0; *text; text++) {
    int letter = !isspace((unsigned char)*text);
    count += letter && !within;
    within = letter;
  }
  return count;
}
