#include "checked.h"
static int tak(int x, int y, int z) {
    return !(y < x) ? z : tak(tak(sub(x, 1), y, z), tak(sub(y, 1), z, x), tak(sub(z, 1), x, y));
}
int main(void) { printf("%d\n", tak(input(30), input(20), input(10))); }
