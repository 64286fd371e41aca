//go:build !purego

#include "textflag.h"

// func detectFMA() bool
TEXT ·detectFMA(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)
	MOVL $1, AX
	XORL CX, CX
	CPUID
	ANDL $0x18001000, CX // AVX, OSXSAVE and FMA
	CMPL CX, $0x18001000
	JNE  done
	XORL CX, CX
	XGETBV
	ANDL $6, AX          // the system saves the XMM and YMM registers
	CMPL AX, $6
	SETEQ ret+0(FP)

done:
	RET

// One row of a block. Y12 holds r, Y13 holds x, and Y14 holds y.
#define ROW(offset, scaled, own, sum) \
	VMOVUPD     offset(SI), Y15  \
	VFMADD231PD scaled, Y12, Y15 \
	VMOVUPD     Y15, offset(SI)  \
	VFMADD231PD Y13, Y15, sum    \
	VFMADD231PD own, Y15, Y14

// func passRowFMA(row *block, blocks int, scaled, own *[4]float64, r, x, y *float64, sums *block)
TEXT ·passRowFMA(SB), NOSPLIT, $0-64
	MOVQ         row+0(FP), SI
	MOVQ         blocks+8(FP), CX
	MOVQ         scaled+16(FP), AX
	VBROADCASTSD 0(AX), Y0
	VBROADCASTSD 8(AX), Y1
	VBROADCASTSD 16(AX), Y2
	VBROADCASTSD 24(AX), Y3
	MOVQ         own+24(FP), AX
	VBROADCASTSD 0(AX), Y4
	VBROADCASTSD 8(AX), Y5
	VBROADCASTSD 16(AX), Y6
	VBROADCASTSD 24(AX), Y7
	MOVQ         r+32(FP), R8
	MOVQ         x+40(FP), R9
	MOVQ         y+48(FP), R10
	VXORPD       Y8, Y8, Y8
	VXORPD       Y9, Y9, Y9
	VXORPD       Y10, Y10, Y10
	VXORPD       Y11, Y11, Y11
	XORQ         DX, DX

next:
	VMOVUPD (R8)(DX*1), Y12
	VMOVUPD (R9)(DX*1), Y13
	VMOVUPD (R10)(DX*1), Y14
	ROW(0, Y0, Y4, Y8)
	ROW(32, Y1, Y5, Y9)
	ROW(64, Y2, Y6, Y10)
	ROW(96, Y3, Y7, Y11)
	VMOVUPD Y14, (R10)(DX*1)
	ADDQ    $128, SI
	ADDQ    $32, DX
	DECQ    CX
	JNZ     next

	MOVQ    sums+56(FP), AX
	VMOVUPD Y8, 0(AX)
	VMOVUPD Y9, 32(AX)
	VMOVUPD Y10, 64(AX)
	VMOVUPD Y11, 96(AX)
	VZEROUPPER
	RET
