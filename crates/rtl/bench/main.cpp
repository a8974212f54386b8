// Clocks specsc_bench under Verilator.
#include "Vspecsc_bench.h"
#include "verilated.h"

int main(int count, char** arguments) {
    VerilatedContext context;
    // Registers start at random, so that a missing reset shows.
    context.randReset(2);
    context.randSeed(1);
    context.traceEverOn(true);
    context.commandArgs(count, arguments);
    Vspecsc_bench bench{&context};
    for (bench.clk = 0; !context.gotFinish(); bench.clk = !bench.clk) {
        bench.eval();
        context.timeInc(1);
    }
    bench.final();
}
