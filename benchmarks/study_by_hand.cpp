// The baseline: the pneumatic sensor's 384-run study as one would write it by hand on IDA, with the stock vector, a
// dense solver and a difference Jacobian. Prints the criterion of each run in kPa.
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <numbers>

namespace {

constexpr double pi = std::numbers::pi;
constexpr double gas = 287.05 * 293.15;  // R T
constexpr double viscosity = 1.81e-5;
constexpr double ambient = 101325;
constexpr double bore = 0.22e-3;
constexpr double lag = 0.23e-3;
constexpr double damping = 0.2;
constexpr double rtol = 1e-6;
constexpr int rows = 2000;

struct Design {
  double pz, l, d3, d2, x0;
};

double artery(double t) {
  constexpr std::array amplitudes{1.0, 0.516, 0.254, 0.088, 0.094, 0.075};
  constexpr std::array phases{-1.84, -2.82, 2.50, 2.10, 2.08, 1.22};
  double shape = 0;
  for (int k = 0; k < 6; ++k) shape += amplitudes[k] * std::cos(4 * pi * (k + 1) * t + phases[k]);
  return 11e3 + 9e3 * (shape + 1.031736) / (1.535221 + 1.031736);
}

std::array<double, 3> rates(const Design& design, double t, const double* state) {
  const double p = state[0];
  const double supply = design.pz + ambient;
  const double hose = p + ambient;
  const double area = pi / 4 * bore * bore;
  const double drive = area * area * (supply * supply - hose * hose) / gas;
  const double viscous = 16 * pi * viscosity * design.l;
  const double inflow =
      2 * drive / (viscous + std::sqrt(viscous * viscous + 4 * (1.6 + 2 * std::log(supply / hose)) * drive));

  const double gap = design.x0 - state[1];
  double outflow = 0;
  if (gap > 0 && p > 0) {
    const double r = gap / design.d2;
    const double ideal = (1.75 * r + 0.044) * 2 * gap / viscosity * std::sqrt(2 * hose * p / gas);
    outflow = pi / 2 * design.d2 * viscosity * std::pow(ideal, 1 / (0.62 + 1.66 * r));
  }
  const double load = artery(t) - p;
  const double travel = load > 0 ? 55e-6 * std::log10(1 + load / 100) : -11e-6 * std::log10(1 - 0.06 * load);
  return {(inflow - outflow) * gas / (pi / 4 * design.d3 * design.d3 * 0.6), state[2],
          (travel - state[1] - 2 * damping * lag * state[2]) / (lag * lag)};
}

int residual(double t, N_Vector state, N_Vector slope, N_Vector result, void* design) {
  const std::array<double, 3> wanted = rates(*static_cast<Design*>(design), t, NV_DATA_S(state));
  for (int i = 0; i < 3; ++i) NV_Ith_S(result, i) = NV_Ith_S(slope, i) - wanted[i];
  return 0;
}

double criterion(Design design, SUNContext context) {
  N_Vector state = N_VNew_Serial(3, context);
  N_Vector slope = N_VClone(state);
  N_Vector absolute = N_VClone(state);
  N_VConst(0, state);
  std::ranges::copy(rates(design, 0, NV_DATA_S(state)), NV_DATA_S(slope));
  std::ranges::copy(std::array{rtol * 1e3, rtol * 10e-6, rtol * 10e-6 / lag}, NV_DATA_S(absolute));
  SUNMatrix matrix = SUNDenseMatrix(3, 3, context);
  SUNLinearSolver solver = SUNLinSol_Dense(state, matrix, context);
  void* ida = IDACreate(context);
  IDAInit(ida, residual, 0, state, slope);
  IDASetUserData(ida, &design);
  IDASVtolerances(ida, rtol, absolute);
  IDASetLinearSolver(ida, solver, matrix);
  IDASetMaxNumSteps(ida, 100000);

  std::array<std::complex<double>, 6> input{};
  std::array<std::complex<double>, 6> output{};
  bool solved = true;
  for (int row = 1; row < rows && solved; ++row) {
    double t = static_cast<double>(row) / rows;
    solved = IDASolve(ida, t, &t, state, slope, IDA_NORMAL) >= 0;
    if (row < rows / 2) continue;
    const double p1 = artery(t);
    const std::complex<double> turn = std::polar(1.0, -4 * pi * t);
    std::complex<double> term = 4.0 / rows;
    for (int k = 0; k < 6; ++k) {
      term *= turn;
      input[k] += p1 * term;
      output[k] += NV_Ith_S(state, 0) * term;
    }
  }
  IDAFree(&ida);
  SUNLinSolFree(solver);
  SUNMatDestroy(matrix);
  for (N_Vector vector : {state, slope, absolute}) N_VDestroy(vector);

  double worst = 0;
  for (int k = 0; k < 6; ++k) worst = std::max(worst, std::abs(std::abs(input[k]) - std::abs(output[k])));
  return solved ? worst : std::nan("");
}

}  // namespace

int main() {
  SUNContext context = nullptr;
  SUNContext_Create({}, &context);
  for (const double pz : {25e3, 30e3, 40e3, 50e3}) {
    for (const double l : {5e-3, 10e-3, 15e-3, 20e-3}) {
      for (const double d3 : {1e-3, 1.5e-3, 2e-3, 2.5e-3}) {
        for (const double d2 : {0.5e-3, 0.7e-3, 0.9e-3}) {
          for (const double x0 : {0.05e-3, 0.01e-3}) {
            std::printf("%.9g\n", criterion({pz, l, d3, d2, x0}, context) / 1e3);
          }
        }
      }
    }
  }
  SUNContext_Free(&context);
}
