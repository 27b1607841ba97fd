//! What each mnemonic does. The opcode table chooses among these methods by name.

use super::execution::Execution;
use super::flags::Flags;
use super::{Bus, Mode};

const SWI_VECTOR: u16 = 0xFFFA;

/// Instructions written out in full, given the processor and the addressing mode.
macro_rules! instructions {
    (|$cpu:ident, $mode:tt| $($name:ident => $body:expr,)*) => {$(
        #[inline(always)]
        pub(super) fn $name(&mut self, $mode: Mode) {
            let $cpu = self;
            $body;
        }
    )*};
}

/// Pairs of instructions that give A or B a new value, from its old one and an operand.
macro_rules! binary {
    (|$flags:ident, $old:ident, $operand:ident| $($on_a:ident $on_b:ident => $new:expr,)*) => {$(
        binary!(@on a, $on_a, $flags, $old, $operand, $new);
        binary!(@on b, $on_b, $flags, $old, $operand, $new);
    )*};
    (@on $register:ident, $name:ident, $flags:ident, $old:ident, $operand:ident, $new:expr) => {
        instructions! { |cpu, mode| $name => {
            let $operand = cpu.load(mode);
            let ($flags, $old) = (&mut cpu.flags, cpu.$register);
            cpu.$register = $new;
        },}
    };
}

/// Triples of instructions that change A, B or a byte of memory.
macro_rules! unary {
    (|$flags:ident, $old:ident| $($on_a:ident $on_b:ident $on_memory:ident => $new:expr,)*) => {$(
        unary!(@on a, $on_a, $flags, $old, $new);
        unary!(@on b, $on_b, $flags, $old, $new);
        instructions! { |cpu, mode| $on_memory => cpu.modify(mode, |$flags, $old| $new), }
    )*};
    (@on $register:ident, $name:ident, $flags:ident, $old:ident, $new:expr) => {
        instructions! { |cpu, _| $name => {
            let ($flags, $old) = (&mut cpu.flags, cpu.$register);
            cpu.$register = $new;
        },}
    };
}

/// Pairs of branches: one taken when the condition holds, and one when it does not.
macro_rules! branches {
    (|$flags:ident| $($when:ident $unless:ident => $condition:expr,)*) => {$(
        instructions! { |cpu, mode|
            $when => { let $flags = &cpu.flags; if $condition { cpu.jmp(mode) } },
            $unless => { let $flags = &cpu.flags; if !$condition { cpu.jmp(mode) } },
        }
    )*};
}

impl<B: Bus> Execution<'_, B> {
    binary! { |flags, old, operand|
        adda addb => flags.add(old, operand, false),
        adca adcb => flags.add(old, operand, flags.carry),
        suba subb => flags.subtract(old, operand, false),
        sbca sbcb => flags.subtract(old, operand, flags.carry),
        cmpa cmpb => { flags.subtract(old, operand, false); old },
        anda andb => flags.test(old & operand),
        bita bitb => { flags.test(old & operand); old },
        oraa orab => flags.test(old | operand),
        eora eorb => flags.test(old ^ operand),
    }

    unary! { |flags, old|
        nega negb neg => flags.subtract(0, old, false),
        coma comb com => flags.test_with_carry(!old, true),
        inca incb inc => flags.set(old.wrapping_add(1), old == 0x7F),
        deca decb dec => flags.set(old.wrapping_sub(1), old == 0x80),
        asla aslb asl => flags.shift_left(old, false),
        rola rolb rol => flags.shift_left(old, flags.carry),
        lsra lsrb lsr => flags.shift_right(old, false),
        asra asrb asr => flags.shift_right(old, old >= 0x80),
        rora rorb ror => flags.shift_right(old, flags.carry),
    }

    branches! { |flags|
        bls bhi => flags.carry || flags.zero(),
        bcs bcc => flags.carry,
        beq bne => flags.zero(),
        bvs bvc => flags.overflow,
        bmi bpl => flags.negative(),
        blt bge => flags.less(),
        ble bgt => flags.less() || flags.zero(),
    }

    // Loads, stores and the rest of what has an operand.
    instructions! { |cpu, mode|
        ldaa => { cpu.a = cpu.load(mode); cpu.flags.test(cpu.a) },
        ldab => { cpu.b = cpu.load(mode); cpu.flags.test(cpu.b) },
        ldd => { let word = cpu.load_word(mode); cpu.set_d(word); cpu.flags.set_word(word, false) },
        ldx => { cpu.x = cpu.load_word(mode); cpu.flags.set_word(cpu.x, false) },
        lds => { cpu.sp = cpu.load_word(mode); cpu.flags.set_word(cpu.sp, false) },
        staa => cpu.store(mode, cpu.a),
        stab => cpu.store(mode, cpu.b),
        std => cpu.store_word(mode, cpu.d()),
        stx => cpu.store_word(mode, cpu.x),
        sts => cpu.store_word(mode, cpu.sp),
        addd => {
            let operand = cpu.load_word(mode);
            let sum = cpu.flags.add_words(cpu.d(), operand);
            cpu.set_d(sum)
        },
        subd => {
            let operand = cpu.load_word(mode);
            let difference = cpu.flags.subtract_words(cpu.d(), operand);
            cpu.set_d(difference)
        },
        cpx => { let operand = cpu.load_word(mode); cpu.flags.subtract_words(cpu.x, operand) },
        tst => { let operand = cpu.load(mode); cpu.flags.test_with_carry(operand, false) },
        clr => {
            // The read is real, and can clear a flag in a register.
            let address = cpu.address(mode);
            cpu.read(address);
            cpu.write(address, 0);
            cpu.flags.test_with_carry(0, false)
        },
        aim => { let mask = cpu.immediate(); cpu.modify(mode, |flags, old| flags.test(old & mask)) },
        oim => { let mask = cpu.immediate(); cpu.modify(mode, |flags, old| flags.test(old | mask)) },
        eim => { let mask = cpu.immediate(); cpu.modify(mode, |flags, old| flags.test(old ^ mask)) },
        tim => { let operand = cpu.load(mode); cpu.flags.test(operand & cpu.immediate()) },
        jmp => cpu.pc = cpu.address(mode),
        bra => cpu.jmp(mode),
        jsr => {
            // Indexing shares the idle cycle that every call has.
            let target = cpu.address(mode);
            cpu.idle(u64::from(!matches!(mode, Mode::Indexed)));
            cpu.push_word(cpu.pc);
            cpu.pc = target
        },
        bsr => cpu.jsr(mode),
    }

    // Registers alone.
    instructions! { |cpu, _|
        tab => cpu.b = cpu.flags.test(cpu.a),
        tba => cpu.a = cpu.flags.test(cpu.b),
        aba => cpu.a = cpu.flags.add(cpu.a, cpu.b, false),
        sba => cpu.a = cpu.flags.subtract(cpu.a, cpu.b, false),
        cba => cpu.flags.subtract(cpu.a, cpu.b, false),
        daa => cpu.a = cpu.flags.decimal_adjust(cpu.a),
        tsta => cpu.flags.test_with_carry(cpu.a, false),
        tstb => cpu.flags.test_with_carry(cpu.b, false),
        clra => cpu.a = cpu.flags.test_with_carry(0, false),
        clrb => cpu.b = cpu.flags.test_with_carry(0, false),
        mul => { cpu.set_d(u16::from(cpu.a) * u16::from(cpu.b)); cpu.flags.carry = cpu.b >= 0x80 },
        asld => {
            let shifted = cpu.flags.add_words(cpu.d(), cpu.d());
            cpu.set_d(shifted)
        },
        lsrd => {
            cpu.flags.carry = cpu.b & 1 == 1;
            cpu.set_d(cpu.d() >> 1);
            cpu.flags.set_word(cpu.d(), cpu.flags.carry)
        },
        inx => cpu.x = cpu.flags.test_zero(cpu.x.wrapping_add(1)),
        dex => cpu.x = cpu.flags.test_zero(cpu.x.wrapping_sub(1)),
        abx => cpu.x = cpu.x.wrapping_add(u16::from(cpu.b)),
        xgdx => { let d = cpu.d(); cpu.set_d(cpu.x); cpu.x = d },
        ins => cpu.sp = cpu.sp.wrapping_add(1),
        des => cpu.sp = cpu.sp.wrapping_sub(1),
        tsx => cpu.x = cpu.sp.wrapping_add(1),
        txs => cpu.sp = cpu.x.wrapping_sub(1),
        tpa => cpu.a = cpu.flags.ccr(),
        tap => { cpu.set_mask(cpu.a & 0x10 != 0); cpu.flags = Flags::from_ccr(cpu.a) },
        cli => cpu.set_mask(false),
        sei => cpu.set_mask(true),
        clc => cpu.flags.carry = false,
        sec => cpu.flags.carry = true,
        clv => cpu.flags.overflow = false,
        sev => cpu.flags.overflow = true,
    }

    // The stack, which is reached in an instruction's third cycle.
    instructions! { |cpu, _|
        psha => { cpu.idle(2); cpu.push(cpu.a) },
        pshb => { cpu.idle(2); cpu.push(cpu.b) },
        pshx => { cpu.idle(2); cpu.push_word(cpu.x) },
        pula => { cpu.idle(2); cpu.a = cpu.pull() },
        pulb => { cpu.idle(2); cpu.b = cpu.pull() },
        pulx => { cpu.idle(2); cpu.x = cpu.pull_word() },
        rts => { cpu.idle(2); cpu.pc = cpu.pull_word() },
        rti => {
            cpu.idle(2);
            cpu.flags = Flags::from_ccr(cpu.pull());
            (cpu.b, cpu.a) = (cpu.pull(), cpu.pull());
            (cpu.x, cpu.pc) = (cpu.pull_word(), cpu.pull_word());
            cpu.poll_next()
        },
        swi => { cpu.stack_registers(); cpu.take_vector(SWI_VECTOR) },
        wai => { cpu.stack_registers(); cpu.wait() },
        slp => cpu.sleep(),
    }

    #[inline(always)]
    pub(super) fn nop(&mut self, _: Mode) {}

    #[inline(always)]
    pub(super) fn brn(&mut self, _: Mode) {}
}
