"""From LLVM IR to machine code, and from machine code to functions that Python can call."""

import ctypes
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite
from llvmlite import binding

from distsim.compiler.refusal import Unsupported

OPTIMISATION = 2
Entry = Callable[[int, int], None]
_SIGNATURE = ctypes.CFUNCTYPE(None, ctypes.c_int64, ctypes.c_int64)  # releases the GIL

# All that compiled code may call, also where the processor lacks an instruction, as for `floor`.
C_FUNCTIONS = (
    *("atan", "cos", "exp", "expm1", "log", "log10", "log1p", "log2", "pow", "sin", "sqrt", "tan", "tanh"),
    *("ceil", "floor", "fma", "fmod", "rint", "trunc"),
    *("free", "malloc", "calloc", "realloc", "memcpy", "memmove", "memset"),
)


@cache
def host() -> tuple[str, str, str, str]:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    binding.initialize_native_asmparser()
    if sys.platform == "win32":
        _bind_to_ucrt()
    features = binding.get_host_cpu_features().flatten()
    return llvmlite.__version__, binding.get_process_triple(), binding.get_host_cpu_name(), features


def _bind_to_ucrt() -> None:
    """CPython computes with ucrtbase.dll. LLVM would find the old msvcrt.dll, which rounds otherwise."""
    library = ctypes.CDLL("ucrtbase")
    for name in C_FUNCTIONS:
        binding.add_symbol(name, ctypes.cast(getattr(library, name), ctypes.c_void_p).value)


def _target_machine() -> Any:
    _, triple, cpu, features = host()
    target = binding.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(
        cpu, features, opt=OPTIMISATION, reloc=relocation, codemodel="jitdefault", jit=True
    )


def object_code(ir: bytes) -> bytes:
    machine = _target_machine()
    module = binding.parse_assembly(ir.decode())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    try:
        module.verify()
    except RuntimeError as error:
        if "does not dominate" in str(error):
            raise Unsupported("a partial result that waits over a yield; put it in a variable") from None
        raise
    _optimise(module, machine)
    return bytes(machine.emit_object(module))


def _optimise(module: Any, machine: Any) -> None:
    """Inline, and then simplify each function once. LLVM's whole pipeline takes longer and gains little."""
    tuning = binding.create_pipeline_tuning_options(speed_level=OPTIMISATION)
    tuning.loop_unrolling = False  # a node's loops run a few times each
    first = binding.create_new_module_pass_manager()
    first.add_always_inliner_pass()
    first.add_global_dead_code_eliminate_pass()
    if OPTIMISATION:
        first.add_sroa_pass()
        first.add_simplify_cfg_pass()
    first.run(module, binding.create_pass_builder(machine, tuning))
    for function in module.functions:
        if OPTIMISATION and not function.is_declaration:
            builder = binding.create_pass_builder(machine, tuning)  # each serves one run
            builder.getFunctionPassManager().run(function, builder)
    if OPTIMISATION:
        last = binding.create_new_module_pass_manager()
        last.add_sinking_pass()  # a step then computes only what its own branch needs
        last.run(module, binding.create_pass_builder(machine, tuning))


class Library:
    """Loaded machine code. It lives as long as this object."""

    def __init__(self, code: bytes) -> None:
        self._code = code
        self._engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _target_machine())
        self._engine.add_object_file(binding.ObjectFileRef.from_data(code))
        self._engine.finalize_object()

    def entry(self, name: str) -> Entry:
        return _SIGNATURE(self._engine.get_function_address(name))
