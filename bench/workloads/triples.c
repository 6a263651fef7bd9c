#include "checked.h"
int main(void) {
    int found = 0, limit = input(650);
    for (int c = 1; c <= limit; c = add(c, 1))
        for (int b = 1; b < c; b = add(b, 1))
            for (int a = 1; a < b; a = add(a, 1))
                if (add(mul(a, a), mul(b, b)) == mul(c, c)) found = add(found, 1);
    printf("%d\n", found);
}
