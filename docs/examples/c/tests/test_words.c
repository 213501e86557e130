#include <assert.h>

#include "words.h"

int main(void) {
  assert(count_words("") == 0);
  assert(count_words("  two\twords ") == 2);
  return 0;
}
