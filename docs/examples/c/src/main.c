#include <stdio.h>

#include "words.h"

int main(int count, char **arguments) {
  int words = 0;
  for (int i = 1; i < count; i++) {
    words += count_words(arguments[i]);
  }
  printf("%d words\n", words);
  return 0;
}
