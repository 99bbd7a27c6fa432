/* board.c: runs firmware on a simulated Arduino Uno, and prints each change of pins 8 and 9 as
 * "pins CYCLE DRIVEN LEVELS". */
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

enum { DDRB = 0x24, PORTB = 0x25, PINS = 3, CLOCK_HZ = 16000000 };

int main(int argc, char **argv) {
    static elf_firmware_t firmware;
    avr_t *board = avr_make_mcu_by_name("atmega328p");
    if (argc != 3 || !board || elf_read_firmware(argv[1], &firmware) != 0) {
        fputs("usage: board FIRMWARE SECONDS\n", stderr);
        return 2;
    }
    avr_init(board);
    firmware.frequency = CLOCK_HZ;
    avr_load_firmware(board, &firmware);
    const double cycles = strtod(argv[2], NULL) * CLOCK_HZ;
    int last = 0;
    while ((double)board->cycle < cycles) {
        if (avr_run(board) == cpu_Crashed) {
            return 1;
        }
        const int driven = board->data[DDRB] & PINS;
        const int levels = board->data[PORTB] & PINS;
        if (4 * driven + levels != last) {
            printf("pins %llu %d %d\n", (unsigned long long)board->cycle, driven, levels);
            last = 4 * driven + levels;
        }
    }
    return 0;
}
