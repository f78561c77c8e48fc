#include "solver.hpp"

#include <arkode/arkode_erkstep.h>
#include <cvode/cvode.h>
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>

namespace by_hand {
namespace {

constexpr long most_steps = 10'000'000;

int rates(double t, N_Vector x, N_Vector result, void* data) {
  static_cast<Problem*>(data)->rates(t, NV_DATA_S(x), NV_DATA_S(result));
  return 0;
}

int residuals(double t, N_Vector x, N_Vector slopes, N_Vector result, void* data) {
  const Problem& problem = *static_cast<Problem*>(data);
  if (problem.residuals) {
    problem.residuals(t, NV_DATA_S(x), NV_DATA_S(slopes), NV_DATA_S(result));
    return 0;
  }
  problem.rates(t, NV_DATA_S(x), NV_DATA_S(result));
  for (sunindextype i = 0; i < NV_LENGTH_S(x); ++i) NV_Ith_S(result, i) = NV_Ith_S(slopes, i) - NV_Ith_S(result, i);
  return 0;
}

}  // namespace

bool solve(const Problem& problem, const std::string& method, double rtol, double stop, int rows,
           const Take& take) {
  SUNContext context = nullptr;
  SUNContext_Create({}, &context);
  const auto size = static_cast<sunindextype>(problem.start.size());
  N_Vector x = N_VNew_Serial(size, context);
  N_Vector slopes = N_VClone(x);
  N_Vector absolute = N_VClone(x);
  for (sunindextype i = 0; i < size; ++i) {
    NV_Ith_S(x, i) = problem.start[i];
    NV_Ith_S(absolute, i) = rtol * problem.sizes[i];
  }
  SUNMatrix matrix = problem.band > 0 ? SUNBandMatrix(size, problem.band, problem.band, context)
                                      : SUNDenseMatrix(size, size, context);
  SUNLinearSolver linear = (problem.band > 0 ? SUNLinSol_Band : SUNLinSol_Dense)(x, matrix, context);
  void* data = const_cast<Problem*>(&problem);
  const auto through_rows = [&](const auto& advance) {
    for (int row = 1; row <= rows; ++row) {
      double t = stop * row / rows;
      if (advance(t) < 0) return false;
      take(t, NV_DATA_S(x));
    }
    return true;
  };

  bool solved = false;
  if (method == "ida") {
    problem.rates(0, NV_DATA_S(x), NV_DATA_S(slopes));
    void* ida = IDACreate(context);
    IDAInit(ida, residuals, 0, x, slopes);
    IDASetUserData(ida, data);
    IDASVtolerances(ida, rtol, absolute);
    IDASetLinearSolver(ida, linear, matrix);
    IDASetMaxNumSteps(ida, most_steps);
    // Its own first step is a share of the first row's time, which may be far too long.
    if (rows == 1) IDASetInitStep(ida, 1e-8);
    solved = through_rows([&](double& t) { return IDASolve(ida, t, &t, x, slopes, IDA_NORMAL); });
    IDAFree(&ida);
  } else if (method == "cvode") {
    void* cvode = CVodeCreate(CV_BDF, context);
    CVodeInit(cvode, rates, 0, x);
    CVodeSetUserData(cvode, data);
    CVodeSVtolerances(cvode, rtol, absolute);
    CVodeSetLinearSolver(cvode, linear, matrix);
    CVodeSetMaxNumSteps(cvode, most_steps);
    solved = through_rows([&](double& t) { return CVode(cvode, t, x, &t, CV_NORMAL); });
    CVodeFree(&cvode);
  } else {
    void* erk = ERKStepCreate(rates, 0, x, context);
    ERKStepSetUserData(erk, data);
    ERKStepSVtolerances(erk, rtol, absolute);
    ERKStepSetOrder(erk, 5);
    ERKStepSetInterpolantDegree(erk, 3);
    ERKStepSetMaxNumSteps(erk, most_steps);
    solved = through_rows([&](double& t) { return ERKStepEvolve(erk, t, x, &t, ARK_NORMAL); });
    ERKStepFree(&erk);
  }
  SUNLinSolFree(linear);
  SUNMatDestroy(matrix);
  for (N_Vector vector : {x, slopes, absolute}) N_VDestroy(vector);
  SUNContext_Free(&context);
  return solved;
}

}  // namespace by_hand
