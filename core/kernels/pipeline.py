"""A shorter way through numba's compiler, which halves the wait of a first run.

Numba optimizes each function and makes machine code of it, and then does both again within each of its callers. Here a
step stays in LLVM's own language until a kernel needs it, and is optimized once, with that kernel.

This builds on classes that are not public, so `jit.py` takes it only with the versions of numba that it is tested on.
"""

import copy
import functools
import gc
from typing import Any

from numba import _dynfunc, types  # type: ignore[attr-defined]
from numba.core import codegen, compiler, typed_passes, untyped_passes

_OPTIMIZATION = 2  # LLVM's third level takes half as long again, and its kernels are no faster
_WRAPPER = "_ZN7cpython"  # begins the name of the function that reads a kernel's arguments from Python
# Kernels have no closures, `with`, expressions on whole arrays or literal arguments.
_NEEDLESS_PASSES = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    untyped_passes.MakeFunctionToJitFunction,
    untyped_passes.FindLiterallyCalls,
    untyped_passes.LiteralUnroll,
    untyped_passes.LiteralPropagationSubPipelinePass,
    typed_passes.NopythonRewrites,
)


class _Library(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _StepLibrary(_Library):
    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """Return the step with all that it calls, for a caller that numba compiles in its own way."""
        module = self._final_module.clone()
        _link_called(module, self, kept=set())
        return module


class _KernelLibrary(_Library):
    def finalize(self) -> None:
        module = self._final_module
        own = {function.name: function for function in module.functions if not function.is_declaration}
        for name, function in own.items():
            if name.startswith(_WRAPPER):
                function.add_function_attribute("noinline")
                function.add_function_attribute("optnone")
        _link_called(module, self, kept=set(own))
        self._linking_libraries = []
        super().finalize()

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager(opt=_OPTIMIZATION)
        passes.run(self._final_module, builder)


def _link_called(module: Any, library: Any, kept: set[str]) -> None:
    """Link into `module` all that `library` calls. Functions but those `kept` may be dropped once they are inlined."""
    called = _called_by(library, {})
    for step in called:
        if isinstance(step, _StepLibrary):
            module.link_in(step._final_module, preserve=True)
    for other in called:  # last, since LLVM takes from these only what the module already asks for
        if not isinstance(other, _StepLibrary):
            module.link_in(other._get_module_for_linking(), preserve=True)
    for function in module.functions:
        if not function.is_declaration and function.linkage.name == "external" and function.name not in kept:
            function.linkage = "linkonce_odr"


def _called_by(library: Any, found: dict[Any, None]) -> dict[Any, None]:
    """Add to `found` the libraries of the steps that `library` leads to, and of what else those call."""
    for called in library._linking_libraries:
        if called not in found:
            found[called] = None
            if isinstance(called, _StepLibrary):
                _called_by(called, found)
    return found


@functools.cache
def _remembering(typing_context: Any) -> Any:
    """Return a typing context that works out only once what `a + b` or `min(a, b)` gives for some types.

    Nor does it compile a step once more for each literal number that it is called with.
    """
    remembered = functools.cache(lambda function, given: typing_context.resolve_function_type(function, given, {}))

    def resolve_function_type(function: Any, given: Any, keywords: Any) -> Any:
        if isinstance(function, types.Dispatcher):
            given = [types.unliteral(each) for each in given]
        if keywords or not isinstance(function, types.Function | type(len)):
            return typing_context.resolve_function_type(function, given, keywords)
        return remembered(function, tuple(given))

    context = copy.copy(typing_context)
    context.resolve_function_type = resolve_function_type
    return context


class KernelCompiler(compiler.Compiler):
    """Compiles a kernel with all its steps."""

    library_type: Any = _KernelLibrary

    def compile_extra(self, function: Any) -> Any:
        state = self.state
        state.typingctx = _remembering(state.typingctx)
        state.library = self.library_type(state.targetctx.codegen(), function.__qualname__)
        state.library.enable_object_caching()
        collecting = gc.isenabled()
        gc.disable()  # the compiler makes millions of objects, and frees few
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()

    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [entry for entry in pipeline.passes if entry[0] not in _NEEDLESS_PASSES]
        pipeline.finalize()
        return [pipeline]


class StepCompiler(KernelCompiler):
    """Compiles a step as far as LLVM's language."""

    library_type = _StepLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.targetctx = self.state.targetctx.subtarget(get_executable=_stand_in)
        return super().compile_extra(function)


def _stand_in(library: Any, description: Any, environment: Any) -> Any:
    """Return the function object by which numba knows a step. It has no code, so Python must not call it."""
    return _dynfunc.make_function(description.lookup_module(), description.qualname, "", 0, environment, (library,))
